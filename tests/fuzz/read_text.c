/* A libFuzzer target for the core's parsers. The variable DESCANT_FORMAT chooses one.
 *
 * Whatever a parser accepts is also put to use, since a table can be well formed and still harm. */
#include "descant.h"
#include "module/presets.h"
#include "music/midifile.h"
#include "objects/instrument.h"
#include "offline.h"
#include "vst3/checksum.h"
#include "vst3/state.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RATE = 8000, FRAMES = 512 };

typedef struct {
    const char *format, *class_name, *file, *action;
    const char *param, *choice;
} target;

static const target TARGETS[] = {
    {"chords", "chordtable", "intelli-maj.txt", "float"},
    {"style", "voicelead", "style.txt", "float", "source", "auto"},
    {"chart", "voicelead", "chart.txt", "float"},
    {"scl", "pitchcorrect~", "scale.scl", "frequency"},
    {"kbm", "pitchcorrect~", "keys.kbm", "frequency"},
    {"notes", "descant_melody~", "notes.txt", "nth"},
    {"score", "scorefollow~", "piece.mid", "goto"},
    {"cues", "descant-live", "cues.txt", "goto"},
};

static void require(bool condition) {
    if (!condition) {
        abort();
    }
}

static void play(dsc_module *module) {
    float signals[1 + DSC_SPEAKERS][FRAMES] = {0};
    float *outputs[DSC_SPEAKERS];
    for (int i = 0; i < DSC_SPEAKERS; i++) {
        outputs[i] = signals[1 + i];
    }
    for (int i = 0; i < FRAMES; i++) {
        signals[0][i] = (float)(i % 37) / 37 - 0.5F;
    }
    dsc_process(module, (const float *[]){signals[0], NULL}, outputs, FRAMES);
    for (int i = 0; i < FRAMES; i++) {
        require(isfinite(signals[1][i]) && isfinite(signals[2][i]));
    }
}

static void read_into_module(const target *chosen, const uint8_t *bytes, size_t size) {
    dsc_settings settings;
    dsc_error error = {0};
    dsc_settings_init(&settings, dsc_class_named(chosen->class_name));
    if (chosen->param) {
        dsc_settings_put(&settings, chosen->param, &(dsc_atom){chosen->choice}, 1, &error);
    }
    dsc_module *module = dsc_create(&settings, RATE, &error);
    if (strcmp(chosen->format, "cues") == 0) {
        static const unsigned char SCORE[] = "A3 1\nC4 200\nD4 300\n";
        require(settings.cls->read_piece(module, "", SCORE, sizeof SCORE - 1, &error));
    }
    if (dsc_read(module, chosen->file, bytes, size, &error)) {
        for (int number = 0; number < 128; number += 11) {
            dsc_act(module, chosen->action, &(dsc_atom){.number = number}, 1, &error);
            dsc_act(module, "next", NULL, 0, &error);
            dsc_act(module, "nextcue", NULL, 0, &error);
        }
        dsc_act(module, "play", NULL, 0, &error);
        play(module);
        for (dsc_event event; dsc_next_event(module, &event);) {
            for (int i = 0; i < event.count; i++) {
                require(event.atoms[i].word || fabs(event.atoms[i].number) < 1e30);
            }
        }
    } else {
        require(strstr(error.text, chosen->file) == error.text);
    }
    dsc_destroy(module);
}

/* Every preset that was read can be recalled, stored again, and gives the same values back. */
static void read_presets(const uint8_t *bytes, size_t size) {
    dsc_presets bank = {&dsc_instrument_class};
    dsc_error error;
    const bool read = dsc_presets_read(&bank, "presets.txt", bytes, size, &error);
    require(read || strstr(error.text, "presets.txt") == error.text);
    for (int number = 1, tried = 0; number <= DSC_PRESETS && tried < 2; number++) {
        dsc_settings first;
        dsc_settings_init(&first, bank.cls);
        dsc_settings second = first;
        if (bank.presets[number].end) {
            tried++;
            const dsc_preset old = bank.presets[number];
            require(dsc_presets_recall(&bank, number, &first, &error) &&
                    dsc_presets_store(&bank, number, old.name, &first, &error) &&
                    dsc_presets_recall(&bank, number, &second, &error) &&
                    strcmp(old.name, bank.presets[number].name) == 0);
        }
        for (int i = 0; i < dsc_param_count(bank.cls); i++) {
            require(fabs(dsc_settings_value(&first, i) - dsc_settings_value(&second, i)) < 1e-3);
        }
    }
    dsc_presets_release(&bank);
}

/* Every controller can be moved, and what is then written can be read. */
static void read_stage(const uint8_t *bytes, size_t size) {
    dsc_settings settings;
    dsc_error error;
    char text[DSC_STAGE_TEXT_SIZE];
    dsc_settings_init(&settings, &dsc_instrument_class);
    dsc_module *module = dsc_create(&settings, RATE, &error);
    if (dsc_instrument_read_stage(module, "stage.txt", bytes, size, &error)) {
        for (int controller = 0; controller < 128; controller++) {
            const dsc_atom moved[] = {{.number = 176}, {.number = controller}, {.number = 100}};
            dsc_act(module, "midi", moved, 3, &error);
        }
        dsc_instrument_write_stage(module, text);
        require(dsc_instrument_read_stage(module, "", (const uint8_t *)text, strlen(text), &error));
    } else {
        require(strstr(error.text, "stage.txt") == error.text);
    }
    dsc_destroy(module);
}

/* The bytes are given their checksum, which no fuzzer would find. */
static void read_plugin_state(const uint8_t *bytes, size_t size) {
    enum { END_BYTES = sizeof "end 12345678" };
    char *text = malloc(size + END_BYTES + 1);
    require(text != NULL);
    memcpy(text, bytes, size);
    snprintf(text + size, END_BYTES + 1, "end %08x\n", (unsigned)dsc_checksum(text, size));
    for (int effect = 0; effect < DSC_VST_EFFECTS; effect++) {
        static dsc_vst_list lists[DSC_VST_EFFECTS];
        dsc_vst_list *list = &lists[effect];
        dsc_vst_state state;
        require(list->effect || dsc_vst_list_allocate(list, &dsc_vst_effects[effect]));
        if (dsc_vst_read_state(list, text, &state)) {
            dsc_destroy(dsc_vst_build(list, &state, RATE, &(dsc_error){0}));
            free(dsc_vst_write_state(list, &state));
        }
        dsc_vst_state_release(&state);
    }
    free(text);
}

static void read_midi(const uint8_t *bytes, size_t size) {
    dsc_piece piece = {0};
    dsc_error error;
    require(dsc_midifile_read(&piece, "song.mid", bytes, size, &error) ||
            strstr(error.text, "song.mid") == error.text);
    for (int i = 0; i < piece.part_count; i++) {
        dsc_piece_part *part = &piece.parts[i];
        require(part->note_count > 0 && piece.melody < piece.part_count);
        dsc_piece_find_part(&piece, (dsc_atom){part->name}, &error);
        const int count = dsc_top_line(part, part->notes);
        for (const dsc_piece_note *note = part->notes; note < part->notes + count; note++) {
            const double seconds = dsc_piece_seconds(&piece, note->start);
            require(note->start < note->end && note->end <= note->held && isfinite(note->held));
            require(note == part->notes || note[-1].end <= note->start);
            require(fabs(dsc_piece_beat(&piece, seconds) - note->start) < 1e-3);
            require(!isnan(dsc_piece_beat_at(&piece, dsc_piece_position(&piece, note->start))));
        }
    }
    dsc_piece_release(&piece);
}

/* Any text, not only what a module would take for a chart, is laid under a scale. */
static void read_lead_sheet(const uint8_t *bytes, size_t size) {
    const dsc_note notes[] = {{0, 1, 60}, {1, 1.2, 62}, {2, 3, 64}, {3, 5, 65}};
    const dsc_song song = {notes, (int32_t[]){0, 24, 48, 72}, 4, {120, 48, 12}};
    dsc_arrangement arrangement = {0};
    dsc_error error;
    char *text = malloc(2 * size + 1);
    require(text != NULL);
    if (dsc_decode_text("sheet.txt", bytes, size, text, &error)) {
        dsc_lay_chart(&arrangement, &song, "sheet.txt", text, &error);
    }
    for (int i = 1; i < arrangement.change_count; i++) {
        require(arrangement.changes[i - 1].start <= arrangement.changes[i].start);
    }
    dsc_arrangement_release(&arrangement);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *format = getenv("DESCANT_FORMAT");
    require(format != NULL);
    for (size_t i = 0; i < sizeof TARGETS / sizeof *TARGETS; i++) {
        if (strcmp(format, TARGETS[i].format) == 0) {
            read_into_module(&TARGETS[i], bytes, size);
            return 0;
        }
    }
    if (strcmp(format, "stage") == 0) {
        read_stage(bytes, size);
    } else if (strcmp(format, "midi") == 0) {
        read_midi(bytes, size);
    } else if (strcmp(format, "sheet") == 0) {
        read_lead_sheet(bytes, size);
    } else if (strcmp(format, "plugin") == 0) {
        read_plugin_state(bytes, size);
    } else {
        require(strcmp(format, "presets") == 0);
        read_presets(bytes, size);
    }
    return 0;
}
