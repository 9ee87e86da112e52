"""The Max package: its externals, help patches, reference pages and harmonizer."""
