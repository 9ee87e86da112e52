"""A pytest plug-in: which tests `make check` runs, and which ones CI may skip."""

from pathlib import Path

import pytest

TESTS = Path(__file__).parents[1]

# These need more than a compiler and Pd.
NEEDY_FILES = {
    "web": "a browser",
    "hosts": "plug-in hosts and ThreadSanitizer",
    "core/test_abuse.py": "the sanitized build",
    "io/test_formats.py": "ffmpeg",
    "live/test_servers.py": "JACK and PulseAudio",
    "package/test_archive.py": "lief and other Pds",
    "package/test_binaries.py": "lief",
    "pd/test_clicks.py": "Xvfb",
}
# These take seconds each, mostly by trying every class, option or rate.
SLOW_TESTS = {
    "test_a_bad_score_is_refused_and_the_old_one_stays",
    "test_a_control_has_the_effect_that_it_has_in_python",
    "test_a_long_file_shows_progress_and_can_be_stopped_cleanly",
    "test_a_longer_file_is_harmonized_in_no_more_memory",
    "test_a_longer_file_takes_no_more_memory",
    "test_a_mistake_gets_one_line",
    "test_a_mistake_gets_one_line_and_changes_no_file",
    "test_a_wheel_built_from_the_sdist_works_outside_the_checkout",
    "test_bass_and_soprano_stay_clean_and_at_level",
    "test_blocks_rates_neighbours_and_silence_do_no_harm",
    "test_each_planted_fault_is_found_and_nothing_else",
    "test_each_song_of_an_evening_is_sung_as_from_cold",
    "test_every_pair_works_or_is_refused",
    "test_every_parameter_can_reach_both_ends_while_playing",
    "test_failures_show_the_difference_the_console_the_signal_and_the_table",
    "test_following_cues_ramps_and_a_restart_neither_allocate_nor_format",
    "test_formants_go_only_where_they_are_sent",
    "test_hindsight_is_right_from_the_first_note_after_a_jump",
    "test_in_the_command",
    "test_it_has_recovered_200_ms_after_harmful_input",
    "test_it_records_what_is_heard",
    "test_no_choice_or_end_of_a_range_allocates_locks_or_touches_a_file",
    "test_output_does_not_depend_on_the_blocks",
    "test_recording_twice_under_one_name_keeps_both",
    "test_shifts_are_exact_in_pd",
    "test_the_ending_chooses_the_format_and_it_reads_back",
    "test_the_example_is_small_and_sung_as_written",
    "test_the_examples_on_a_page_run",
    "test_the_fifth_gets_a_dominant_seventh_in_every_key",
    "test_the_manual_leads_from_an_empty_folder_to_passing_tests",
    "test_the_parts_that_it_wrote_are_sung_back",
    "test_the_pitch_is_right_at_every_rate",
    "test_the_pitch_stays_right_when_pd_changes_the_rate_in_a_note",
    "test_the_third_is_right_for_every_kind_of_singer_and_no_worse_from_a_file",
    "test_the_voices_fade_while_the_performer_is_lost_and_then_return",
    "test_the_voices_follow_the_singer_and_not_the_guitar",
    "test_with_no_options_the_command_finds_the_key",
    "test_with_no_shift_the_input_comes_back",
}
ALLOWED_SKIPS = {"tests/hosts/test_max_package.py": "needs `make package`"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="only what `make check` runs")
    parser.addoption("--strict-skips", action="store_true", help="an unexpected skip is a failure")


def pytest_ignore_collect(collection_path, config):
    needy = collection_path in (TESTS / name for name in NEEDY_FILES)
    return (config.option.quick and needy) or None


def pytest_collection_modifyitems(config, items):
    if config.option.quick:
        config.hook.pytest_deselected(items=[i for i in items if i.originalname in SLOW_TESTS])
        items[:] = [item for item in items if item.originalname not in SLOW_TESTS]


def judged(report, config):
    if config.option.strict_skips and report.skipped and not hasattr(report, "wasxfail"):
        reason = report.longrepr[2].removeprefix("Skipped: ")
        if ALLOWED_SKIPS.get(report.fspath) != reason:
            report.outcome, report.longrepr = "failed", f"this may not be skipped here: {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    return judged((yield), item.config)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report(collector):
    return judged((yield), collector.config)
