//go:build cgo && unix

#include "shim.h"

#include <dlfcn.h>
#include <stdio.h>

int wb_open(wb_api *api, const char *path, char *message, int capacity) {
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!library) {
    snprintf(message, capacity, "%s", dlerror());
    return 0;
  }
#define WB_RESOLVE(result, name, parameters, arguments)                   \
  if (!(*(void **)&api->name = dlsym(library, "Highs_" #name))) {         \
    snprintf(message, capacity, "%s lacks Highs_%s", path, #name);        \
    dlclose(library);                                                     \
    return 0;                                                             \
  }
  WB_RESOLVE(, version, , )
  WB_RESOLVE(, create, , )
  WB_RESOLVE(, destroy, , )
  WB_FUNCTIONS(WB_RESOLVE)
  return 1;
}

// user_interrupt is the first int of the input struct. It is written even when it
// is 0, because HiGHS would otherwise carry an interrupt over to the next run.
void wb_poll(int type, const char *message, const void *out, void *in, void *stop) {
  if (in) *(int *)in = __atomic_load_n((int *)stop, __ATOMIC_RELAXED);
}

void wb_set_stop(int *stop, int value) { __atomic_store_n(stop, value, __ATOMIC_RELAXED); }
