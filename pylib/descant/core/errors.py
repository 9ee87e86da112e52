"""The package's exceptions."""

import contextlib
import warnings
from collections.abc import Iterator


class DescantError(ValueError):
    """A value, table or file was refused. The message names the cause, and nothing has changed."""


class DescantWarning(UserWarning):
    """The work went on, but not with all that was given."""


def cause_of(error: BaseException) -> str:
    """The words in a library's error that mean something to a user."""
    cause = getattr(error, "error_string", None) or getattr(error, "strerror", None) or error
    return str(cause).removeprefix("Error : ").rstrip(".")


@contextlib.contextmanager
def blaming(what: object, kind: type[Exception] = OSError) -> Iterator[None]:
    """Turns an error of this kind into a `DescantError` that begins with `what`."""
    try:
        yield
    except kind as error:
        cause = error if isinstance(error, DescantError) else cause_of(error)
        raise DescantError(f"{what}: {cause}") from error


def missing_extra(purpose: str, extra: str, error: ImportError) -> DescantError:
    remedy = f"run pip install '.[{extra}]' in descant's folder"
    return DescantError(f"{purpose} needs the {extra} extra ({error}): {remedy}")


def warn(message: str) -> None:
    warnings.warn(message, DescantWarning, stacklevel=2)
