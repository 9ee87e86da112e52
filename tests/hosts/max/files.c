/* The stand-in's search path is the working folder and its folder `tables`. */
#include "stand_in.h"

#include <stdio.h>

enum { END_OF_FILE = -39 };
static const char *const FOLDERS[] = {".", "tables"};

short path_opensysfile(const char *name, short folder, t_filehandle *file, short permission) {
    char path[2 * MAX_PATH_CHARS];
    require_thread(MAIN_THREAD, __func__);
    require(permission == READ_PERM, __func__);
    snprintf(path, sizeof path, "%s/%s", FOLDERS[folder], name);
    *file = (t_filehandle)fopen(path, "rb");
    return (short)(*file == NULL);
}

// NOLINTNEXTLINE(readability-non-const-parameter): Max writes there
short locatefile_extended(char *name, short *folder, t_fourcc *type, const t_fourcc *types,
                          short type_count) {
    require(type && (types || type_count == 0), __func__);
    for (*folder = 0; *folder < 2; (*folder)++) {
        t_filehandle file = NULL;
        if (path_opensysfile(name, *folder, &file, READ_PERM) == 0) {
            return (short)sysfile_close(file);
        }
    }
    return 1;
}

t_max_err sysfile_read(t_filehandle file, size_t *count, void *bytes) {
    const size_t wanted = *count;
    *count = fread(bytes, 1, wanted, (FILE *)file);
    return *count < wanted ? END_OF_FILE : 0;
}

t_max_err sysfile_close(t_filehandle file) {
    return fclose((FILE *)file);
}
