/* Rust's standard library needs ProcessPrng, from a DLL that Wine 8 does not have. */
#include <windows.h>

/* This is the exported name of RtlGenRandom. */
BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG length);

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T length) {
    return SystemFunction036(buffer, (ULONG)length);
}
