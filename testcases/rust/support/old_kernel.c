/* Makes huffman see another kernel, when it is loaded with LD_PRELOAD. The variable LANDLOCK says
   which: a version of Landlock, "none" for a kernel without it, "idle" for one that accepts the
   rules and ignores them, or "fails" for one that works only for the proof at start-up. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { CREATE_RULESET = 444, RESTRICT_SELF = 446 };

long syscall(long number, ...) {
    static int sandboxes;
    const char *kernel = getenv("LANDLOCK");
    long a[6];
    va_list list;
    va_start(list, number);
    for (int i = 0; i < 6; i++) a[i] = va_arg(list, long);
    va_end(list);

    int asks_version = number == CREATE_RULESET && a[2] == 1;
    sandboxes += asks_version;
    if (asks_version && atoi(kernel) > 0) return atoi(kernel);
    if (number == RESTRICT_SELF && !strcmp(kernel, "idle")) return 0;
    if ((asks_version && !strcmp(kernel, "none")) ||
        (number == RESTRICT_SELF && !strcmp(kernel, "fails") && sandboxes > 1)) {
        errno = ENOSYS;
        return -1;
    }
    long (*real)(long, ...) = dlsym(RTLD_NEXT, "syscall");
    return real(number, a[0], a[1], a[2], a[3], a[4], a[5]);
}
