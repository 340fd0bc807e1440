/* A stand-in for a student's program on Windows. It lets huffman print the answer, and then
 * misbehaves in the way that its argument names. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#ifndef FAULT
#define FAULT "none"
#endif

/* Starts a copy of this program that sleeps, and leaves the file "started" in %MARKS%. */
static void start_child(const char *self) {
    char line[1000];
    STARTUPINFOA startup = {sizeof startup};
    PROCESS_INFORMATION child;
    sprintf(line, "\"%s\" sleep", self);
    if (CreateProcessA(NULL, line, NULL, NULL, FALSE, 0, NULL, NULL, &startup, &child)) {
        sprintf(line, "%s\\started", getenv("MARKS"));
        fclose(fopen(line, "w"));
    }
}

int main(int count, char **arguments) {
    const char *fault = count > 1 ? arguments[1] : FAULT;
    if (!strcmp(fault, "sleep")) Sleep(600000);
    system(strcmp(fault, "wrong") ? "huffman" : "huffman --zero heavier");
    if (!strcmp(fault, "null")) *(volatile int *)0 = 1;
    if (!strcmp(fault, "divide")) return (count + 5) / (count - 2);
    if (!strcmp(fault, "loop")) {
        start_child(arguments[0]);
        for (;;) {}
    }
    return strcmp(fault, "minus-one") ? 0 : -1;
}
