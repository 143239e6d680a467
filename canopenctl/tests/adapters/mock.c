/* PCAN-Basic and CANlib in one library, with node 5 on the bus.
 *
 * $MOCK_ADAPTER is a folder. The library obeys the lines appended to `control` there, and appends
 * to `log` what the bus and the driver would see. Frames are spelt as by candump.
 *
 *   reset              forget everything
 *   room N             the transmit queue holds N frames
 *   hold, flow         nobody acknowledges frames, or somebody does again
 *   slow               a frame takes a millisecond
 *   bus-off, bus-on    the controller's state
 *   unplug             the adapter goes, and only Kvaser's virtual channels stay
 *   taken RATE         another program has the channel
 *   KIND FRAME         receive a frame that is: data, echo, fd, error, status, or late (after an
 *                      overrun)
 */
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <time.h>
#include <unistd.h>

/* The adapter */

enum { DATA, ECHO, FD, ERROR, STATUS, LATE, KINDS, CAPACITY = 256, HANDLES = 4 };
static const char *const KIND_NAMES[] = {"data", "echo", "fd", "error", "status", "late"};

typedef struct { uint32_t id; int kind, extended, remote, len; uint8_t data[64]; } Frame;
typedef struct { Frame frames[CAPACITY]; int count; } Queue;
typedef struct { int open, on, init_access, local_echo, reading; Queue received; } Handle;

static struct { int room, hold, slow, bus_off, unplugged, error_frames; long taken, rate; } is;
static Queue sending;
static Handle handles[HANDLES];
static double head_since;
static int event = -1;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec * 1e3 + t.tv_nsec / 1e6;
}

static FILE *file(const char *name, const char *mode) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", getenv("MOCK_ADAPTER"), name);
    return fopen(path, mode);
}

static void note(const char *format, ...) {
    FILE *log = file("log", "a");
    va_list arguments;
    va_start(arguments, format);
    vfprintf(log, format, arguments);
    va_end(arguments);
    fputc('\n', log);
    fclose(log);
}

static void push(Queue *queue, Frame frame) {
    if (queue->count < CAPACITY) queue->frames[queue->count++] = frame;
}

static Frame pop(Queue *queue) {
    Frame first = queue->frames[0];
    memmove(queue->frames, queue->frames + 1, --queue->count * sizeof first);
    return first;
}

static void deliver(Frame frame) {
    for (Handle *h = handles; h < handles + HANDLES; h++)
        if (h->on) push(&h->received, frame);
}

static Frame parse(int kind, const char *text) {
    const char *data = strchr(text, '#') + 1;
    Frame frame = {strtoul(text, NULL, 16), kind, data - text > 4, *data == 'R', 0, {0}};
    if (frame.remote) frame.len = atoi(data + 1);
    else while (sscanf(data + 2 * frame.len, "%2hhx", frame.data + frame.len) == 1) frame.len++;
    return frame;
}

/* Node 5 has 1000h, and the name "Mock drive" in 1008h. */
static void answer(const uint8_t *request) {
    int index = request[1] | request[2] << 8;
    const char *reply = request[0] == 0x60 ? "585#004D6F636B206472"
                      : request[0] == 0x70 ? "585#1969766500000000"
                      : index == 0x1000    ? "585#4300100092010200"
                      : index == 0x1008    ? "585#410810000A000000"
                                           : "585#8000000000000206";
    Frame frame = parse(DATA, reply);
    if (frame.data[0] == 0x80) memcpy(frame.data + 1, request + 1, 3);
    if (request[0] != 0x80) deliver(frame);
}

static void transmit(void) {
    while (sending.count && !is.hold && !is.bus_off && !is.unplugged) {
        if (is.slow && now() < head_since + 1) return;
        head_since += 1;
        Frame frame = pop(&sending);
        char data[17] = "";
        if (frame.remote) sprintf(data, "R%.0d", frame.len);
        else for (int i = 0; i < frame.len; i++) sprintf(data + 2 * i, "%02X", frame.data[i]);
        note("sent %0*X#%s", frame.extended ? 8 : 3, frame.id, data);
        if (frame.id == 0x605 && frame.len == 8) answer(frame.data);
    }
}

static void obey(const char *word, const char *argument) {
    if (!strcmp(word, "reset")) memset(&is, 0, sizeof is), is.room = CAPACITY, sending.count = 0;
    if (!strcmp(word, "room")) is.room = atoi(argument);
    if (!strcmp(word, "taken")) is.taken = atol(argument);
    if (!strcmp(word, "hold")) is.hold = 1;
    if (!strcmp(word, "flow")) is.hold = 0;
    if (!strcmp(word, "slow")) is.slow = 1;
    if (!strcmp(word, "bus-off")) is.bus_off = 1;
    if (!strcmp(word, "bus-on")) is.bus_off = 0;
    if (!strcmp(word, "unplug")) is.unplugged = 1;
    for (int kind = 0; kind < KINDS; kind++)
        if (!strcmp(word, KIND_NAMES[kind])) deliver(parse(kind, argument));
}

static int enter(void) {
    static long obeyed;
    char line[256], word[16], argument[200] = "";
    pthread_mutex_lock(&mutex);
    FILE *control = file("control", "r");
    fseek(control, obeyed, SEEK_SET);
    while (fgets(line, sizeof line, control) && strchr(line, '\n')) {
        obeyed = ftell(control);
        if (sscanf(line, "%15s %199s", word, argument) > 0) obey(word, argument);
    }
    fclose(control);
    transmit();
    return 0;
}

static void leave(int *unused) {
    eventfd_t count;
    (void)unused;
    if (event >= 0 && handles[0].received.count) eventfd_write(event, 1);
    else if (event >= 0) eventfd_read(event, &count);
    pthread_mutex_unlock(&mutex);
}

/* Holds the lock to the end of the block. */
#define CALL int call __attribute__((cleanup(leave), unused)) = enter()

static int queue(Frame frame) {
    if (sending.count >= is.room) return 0;
    if (!sending.count) head_since = now();
    push(&sending, frame);
    transmit();
    return 1;
}

static void close_handle(Handle *handle) {
    memset(handle, 0, sizeof *handle);
    for (int i = 0; i < HANDLES; i++)
        if (handles[i].open) return;
    note("closed with %d unsent", sending.count);
    sending.count = 0;
}

/* PCAN-Basic: usb1 is free and usb9 is in use. */

typedef struct { uint32_t id; uint8_t type, len, data[8]; } TPCANMsg;

static uint32_t pcan_state(uint16_t channel) {
    if (is.unplugged) return 0x1400;
    if (!handles[0].open || channel != 0x51) return 0x4000000;
    return is.bus_off ? 0x10 : 0;
}

uint32_t CAN_Initialize(uint16_t channel, uint16_t timing) {
    CALL;
    if (is.unplugged || (channel != 0x51 && channel != 0x509)) return 0x1400;
    if (is.taken || channel == 0x509) return 0x400;
    if (handles[0].open) return 0x4000000;
    handles[0].open = handles[0].on = 1;
    note("opened %X at %04X", channel, timing);
    return 0;
}

uint32_t CAN_Uninitialize(uint16_t channel) {
    CALL;
    if (channel == 0x51) close_handle(handles);
    return 0;
}

uint32_t CAN_GetStatus(uint16_t channel) {
    CALL;
    return pcan_state(channel);
}

uint32_t CAN_Write(uint16_t channel, TPCANMsg *message) {
    CALL;
    if (pcan_state(channel)) return pcan_state(channel);
    if (message->type > 3 || message->len > 8) return 0x8000;
    Frame frame = {message->id, DATA, message->type & 2, message->type & 1, message->len, {0}};
    memcpy(frame.data, message->data, 8);
    return queue(frame) ? 0 : 0x80;
}

uint32_t CAN_Read(uint16_t channel, TPCANMsg *message, void *time) {
    static const uint8_t TYPES[] = {[ECHO] = 0x20, [FD] = 0x04, [ERROR] = 0x40, [STATUS] = 0x80};
    CALL;
    Queue *received = &handles[0].received;
    if (pcan_state(channel) & ~0x10) return pcan_state(channel);
    if (!received->count) return 0x20;
    if (received->frames[0].kind == LATE) return received->frames[0].kind = DATA, 0x40;
    Frame frame = pop(received);
    if (frame.kind == ERROR && !is.error_frames) return 0x20;
    *message = (TPCANMsg){frame.id, TYPES[frame.kind] | frame.extended << 1 | frame.remote,
                          frame.len > 8 ? 9 : frame.len, {0}};
    memcpy(message->data, frame.data, 8);
    if (time) memset(time, 0, 8);
    return frame.kind == STATUS ? frame.data[3] : 0;
}

uint32_t CAN_GetValue(uint16_t channel, uint8_t parameter, void *value, uint32_t size) {
    CALL;
    int condition = is.unplugged ? 0 : channel == 0x51 ? 1 : channel == 0x509 ? 2 : 0;
    if (size < (parameter == 0x05 || parameter == 0x0E ? 33 : 4)) return 0x8000;
    switch (parameter) {
    case 0x03: *(int *)value = event = event < 0 ? eventfd(0, EFD_NONBLOCK) : event; return 0;
    case 0x05: strcpy(value, "4.8.0.0"); return 0;
    case 0x0D: *(int *)value = condition; return 0;
    case 0x0E: strcpy(value, "Mock USB"); return 0;
    default: return 0x4000;
    }
}

uint32_t CAN_SetValue(uint16_t channel, uint8_t parameter, void *value, uint32_t size) {
    CALL;
    if (channel != 0x51 || size < 4) return 0x8000;
    if (parameter == 0x20) is.error_frames = *(int *)value;
    return 0;
}

uint32_t CAN_GetErrorText(uint32_t status, uint16_t language, char *text) {
    (void)language;
    sprintf(text, "status %X", status);
    return 0;
}

/* CANlib: the adapter's channel, and then two virtual ones. */

static int channel_count(void) { return is.unplugged ? 2 : 3; }
static int is_virtual(int channel) { return is.unplugged || channel > 0; }

static int handle_state(int h) {
    if (h < 0 || h >= HANDLES || !handles[h].open) return -10;
    if (handles[h].reading) note("two threads on one handle");
    return is.unplugged ? -15 : 0;
}

#define CALL_ON(h) CALL; if (handle_state(h)) return handle_state(h)

int canGetNumberOfChannels(int *count) {
    CALL;
    *count = channel_count();
    return 0;
}

int canGetChannelData(int channel, int item, void *value, size_t size) {
    CALL;
    if (channel >= channel_count()) return -3;
    if (size < (item == 26 ? 32 : item == 7 ? 8 : 4)) return -1;
    switch (item) {
    case 1: *(uint32_t *)value = is_virtual(channel) ? 0x10001 : 0x1; return 0;
    case 3: *(uint32_t *)value = is.taken && !is_virtual(channel) ? 2 : 0; return 0;
    case 6: *(uint32_t *)value = 0; return 0;
    case 7: *(uint64_t *)value = is_virtual(channel) ? 0 : 4711; return 0;
    case 26: strcpy(value, is_virtual(channel) ? "Mock Virtual" : "Mock Leaf"); return 0;
    default: return -1;
    }
}

int canOpenChannel(int channel, int flags) {
    CALL;
    int h = 0, first = !is.taken;
    if (channel >= channel_count() || (is_virtual(channel) && !(flags & 0x20))) return -3;
    for (int i = 0; i < HANDLES; i++) first &= !handles[i].init_access;
    if (flags & 0x80 && !first) return -31;
    while (h < HANDLES && handles[h].open) h++;
    if (h == HANDLES) return -9;
    if (h == 0) note("opened %d", channel);
    handles[h].open = handles[h].local_echo = 1;
    handles[h].init_access = first;
    return h;
}

int canClose(int h) {
    CALL;
    if (handle_state(h) == -10) return -10;
    close_handle(handles + h);
    return 0;
}

int canSetBusParams(int h, long rate, unsigned tseg1, unsigned tseg2, unsigned sjw,
                    unsigned samples) {
    static const long RATES[] = {0, 1000, 500, 250, 125, 100, 62, 50, 83, 10};
    CALL_ON(h);
    /* The controller divides 8 MHz. */
    if (rate >= 0 && (!tseg2 || !sjw || samples != 1 || 8000000 % (rate * (1 + tseg1 + tseg2))))
        return -1;
    if (!handles[h].init_access) return 0;
    is.rate = rate < 0 ? RATES[-rate] * 1000 : rate;
    note("bit rate %ld from %ld %u %u %u", is.rate, rate, tseg1, tseg2, sjw);
    return 0;
}

int canGetBusParams(int h, long *rate) {
    CALL_ON(h);
    *rate = is.taken ? is.taken : is.rate;
    return 0;
}

int canSetBusOutputControl(int h, unsigned mode) {
    CALL_ON(h);
    return mode == 4 ? 0 : -1;
}

int canIoCtl(int h, unsigned control, void *value, unsigned size) {
    CALL_ON(h);
    if (control == 32 && size) handles[h].local_echo = *(char *)value;
    if (control == 11) sending.count = 0;
    return 0;
}

int canBusOn(int h) {
    CALL_ON(h);
    handles[h].on = 1;
    return 0;
}

int canBusOff(int h) {
    CALL_ON(h);
    handles[h].on = 0;
    return 0;
}

/* This takes frames even when the controller is bus-off. */
int canWrite(int h, long id, void *data, unsigned len, unsigned flags) {
    CALL_ON(h);
    if (!handles[h].on || len > 8 || flags > 5 || !(flags & 6)) return -1;
    Frame frame = {id, DATA, !!(flags & 4), flags & 1, len, {0}};
    if (!frame.remote) memcpy(frame.data, data, len);
    if (!queue(frame)) return -13;
    for (int i = 0; i < HANDLES; i++)
        if (i != h && handles[i].on && handles[i].local_echo) push(&handles[i].received, frame);
    return 0;
}

int canWriteSync(int h, unsigned long timeout) {
    for (double end = now() + timeout;; usleep(200)) {
        CALL_ON(h);
        if (!sending.count) return 0;
        if (now() >= end) return -7;
    }
}

int canReadWait(int h, long *id, void *data, unsigned *len, unsigned *flags, unsigned long *time,
                unsigned long timeout) {
    static const unsigned FLAGS[] = {[ECHO] = 0x10000040, [FD] = 0x10000, [ERROR] = 0x20,
                                     [LATE] = 0x600};
    for (double end = now() + timeout;; usleep(200)) {
        CALL;
        handles[h].reading = 0;
        if (handle_state(h)) return handle_state(h);
        while (handles[h].received.count) {
            Frame frame = pop(&handles[h].received);
            if (frame.kind == STATUS) continue;
            *id = frame.id, *len = frame.len, *time = 0;
            *flags = FLAGS[frame.kind] | (frame.extended ? 4 : 2) | frame.remote;
            memcpy(data, frame.data, frame.len);
            return 0;
        }
        if (now() >= end) return -2;
        handles[h].reading = 1;
    }
}

int canReadStatus(int h, unsigned long *flags) {
    CALL_ON(h);
    *flags = is.bus_off ? 0x2 : 0x8;
    return 0;
}

int canGetErrorText(int status, char *text, unsigned size) {
    snprintf(text, size, "status %d", status);
    return 0;
}

void canInitializeLibrary(void) {}
int canSetAcceptanceFilter(void) { return 0; }
int kvReadTimer(void) { return 0; }
