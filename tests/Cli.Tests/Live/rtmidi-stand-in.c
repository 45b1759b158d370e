// Stands in for RtMidi's C interface. Its one port is named by the file "port", and what it is sent goes to the file "sent".
// Like CoreMIDI, it shows a changed port only to the thread that made the first client. With NEW_LAYOUT it is RtMidi's main branch.
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    void *client, *data;
#ifdef NEW_LAYOUT
    void *error_callback;
#endif
    bool ok;
    char *message;
} Wrapper;

static pthread_t first_thread;
static bool has_client;
static char listed[200], connected[200];

#ifdef NEW_LAYOUT
void rtmidi_set_error_callback(void) {}
#endif

Wrapper *rtmidi_out_create(int api, const char *name) {
    if (!has_client) first_thread = pthread_self();
    has_client = true;
    Wrapper *wrapper = calloc(1, sizeof *wrapper);
    wrapper->client = wrapper;
    wrapper->ok = true;
    return wrapper;
}

Wrapper *rtmidi_in_create(int api, const char *name, int queue) { return rtmidi_out_create(api, name); }

int rtmidi_get_port_count(Wrapper *wrapper) {
    FILE *file = pthread_equal(first_thread, pthread_self()) ? fopen("port", "r") : NULL;
    if (file) {
        listed[fread(listed, 1, sizeof listed - 1, file)] = 0;
        fclose(file);
    }
    return listed[0] != 0;
}

int rtmidi_out_send_message(Wrapper *wrapper, const unsigned char *bytes, int length) {
    FILE *file = fopen("sent", "a");
    fprintf(file, "%s: %d %d\n", connected, bytes[0], bytes[1]);
    return fclose(file);
}

int rtmidi_get_port_name(Wrapper *wrapper, int index, char *name, int *size) { return snprintf(name, *size, "%s", listed); }
int rtmidi_out_get_current_api(Wrapper *wrapper) { return 2; }
void rtmidi_open_port(Wrapper *wrapper, int index, const char *name) { strcpy(connected, listed); }
void rtmidi_open_virtual_port(Wrapper *wrapper, const char *name) {}
void rtmidi_in_set_callback(Wrapper *wrapper, void *callback, void *data) {}
int rtmidi_in_get_current_api(Wrapper *wrapper) { return 2; }
void rtmidi_in_free(Wrapper *wrapper) { free(wrapper); }
void rtmidi_out_free(Wrapper *wrapper) { free(wrapper); }
