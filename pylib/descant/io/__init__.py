"""Sound, MIDI and text files, safe writing, and folders."""
