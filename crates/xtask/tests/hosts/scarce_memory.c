/* Preloaded into a host: every allocation of over 3 MB by malloc fails. */
#include <stddef.h>

void *__libc_malloc(size_t size);

void *malloc(size_t size) { return size > 3000000 ? NULL : __libc_malloc(size); }
