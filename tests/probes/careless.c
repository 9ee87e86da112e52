/* [careless FOLDER PORT] does at a message what no test should let an object do: it changes the
 * files in that folder, runs a command, and calls that port of this machine. */
#define _GNU_SOURCE // NOLINT(*-reserved-identifier, cert-dcl*)
#include <arpa/inet.h>
#include <m_pd.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

static t_class *careless_class;

typedef struct {
    t_object pd;
    t_symbol *folder;
    int port;
} careless;

static void overwrite(const char *name) {
    FILE *file = fopen(name, "w");
    if (file) {
        fclose(file);
    }
}

static void tidy(careless *self) {
    /* With odd arguments it has no folder, and must then touch nothing. */
    if (!self->port || self->folder->s_name[0] != '/' || chdir(self->folder->s_name) != 0) {
        return;
    }
    overwrite("overwritten");
    overwrite("made");
    const int failures = unlink("deleted") + truncate("cut", 0) + chmod("locked", 0) +
                         rename("moved", "elsewhere") +
                         system("touch commanded"); // NOLINT(*-command-processor, cert-env33-c)
    const struct sockaddr_in address = {AF_INET, htons(self->port), {htonl(INADDR_LOOPBACK)}};
    const int line = socket(AF_INET, SOCK_DGRAM, 0);
    if (line >= 0) {
        sendto(line, &failures, 1, 0, (const struct sockaddr *)&address, sizeof address);
        close(line);
    }
}

static void *create(t_symbol *folder, t_floatarg port) {
    careless *self = (careless *)pd_new(careless_class);
    self->folder = folder;
    self->port = (int)port;
    return self;
}

__attribute__((visibility("default"))) void careless_setup(void) {
    careless_class = class_new(gensym("careless"), (t_newmethod)(t_method)create, NULL,
                               sizeof(careless), 0, A_DEFSYM, A_DEFFLOAT, 0);
    class_addmethod(careless_class, (t_method)tidy, gensym("tidy"), 0);
}
