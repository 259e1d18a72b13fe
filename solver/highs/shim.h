// The part of HiGHS's C API that the binding uses, reached through dlopen so that
// building needs no HiGHS header. HighsInt is 32 bits; loading checks that.
#include <stdint.h>

typedef int32_t hint;
typedef void (*wb_callback)(int, const char *, const void *, void *, void *);

// X(result, name, parameters, arguments)
#define WB_FUNCTIONS(X)                                                                          \
  X(hint, getSizeofHighsInt, (void *h), (h))                                                     \
  X(hint, setBoolOptionValue, (void *h, const char *name, hint value), (h, name, value))         \
  X(hint, setIntOptionValue, (void *h, const char *name, hint value), (h, name, value))          \
  X(hint, setDoubleOptionValue, (void *h, const char *name, double value), (h, name, value))     \
  X(hint, setStringOptionValue, (void *h, const char *name, const char *value), (h, name, value)) \
  X(hint, getIntInfoValue, (void *h, const char *name, hint *value), (h, name, value))           \
  X(hint, setCallback, (void *h, wb_callback callback, void *data), (h, callback, data))         \
  X(hint, startCallback, (void *h, hint type), (h, type))                                        \
  X(hint, passMip,                                                                               \
    (void *h, hint cols, hint rows, hint terms, hint format, hint sense, double offset,          \
     const double *cost, const double *col_lower, const double *col_upper,                       \
     const double *row_lower, const double *row_upper, const hint *start, const hint *index,     \
     const double *value, const hint *integrality),                                              \
    (h, cols, rows, terms, format, sense, offset, cost, col_lower, col_upper, row_lower,         \
     row_upper, start, index, value, integrality))                                               \
  X(hint, addRows,                                                                               \
    (void *h, hint rows, const double *lower, const double *upper, hint terms,                   \
     const hint *start, const hint *index, const double *value),                                 \
    (h, rows, lower, upper, terms, start, index, value))                                         \
  X(hint, changeColsCostByRange, (void *h, hint from, hint to, const double *cost),              \
    (h, from, to, cost))                                                                         \
  X(hint, changeColsBoundsByRange,                                                               \
    (void *h, hint from, hint to, const double *lower, const double *upper),                     \
    (h, from, to, lower, upper))                                                                 \
  X(hint, changeRowBounds, (void *h, hint row, double lower, double upper), (h, row, lower, upper)) \
  X(hint, zeroAllClocks, (void *h), (h))                                                         \
  X(hint, run, (void *h), (h))                                                                   \
  X(hint, getModelStatus, (void *h), (h))                                                        \
  X(hint, getSolution, (void *h, double *col, double *col_dual, double *row, double *row_dual),  \
    (h, col, col_dual, row, row_dual))                                                           \
  X(hint, getBasis, (void *h, hint *cols, hint *rows), (h, cols, rows))                          \
  X(hint, getBasicVariables, (void *h, hint *basic), (h, basic))                                 \
  X(hint, getBasisInverseRow, (void *h, hint row, double *values, hint *count, hint *index),     \
    (h, row, values, count, index))                                                              \
  X(hint, getPrimalRay, (void *h, hint *found, double *ray), (h, found, ray))                    \
  X(hint, getDualRay, (void *h, hint *found, double *ray), (h, found, ray))

#define WB_UNWRAP(...) __VA_ARGS__
#define WB_FIELD(result, name, parameters, arguments) result(*name) parameters;
#define WB_CALLER(result, name, parameters, arguments)                    \
  static inline result wb_##name(wb_api *api, WB_UNWRAP parameters) { \
    return api->name arguments;                                           \
  }

typedef struct {
  const char *(*version)(void);
  void *(*create)(void);
  void (*destroy)(void *);
  WB_FUNCTIONS(WB_FIELD)
} wb_api;

// Go cannot call a C function pointer, so each gets a caller.
WB_FUNCTIONS(WB_CALLER)
static inline const char *wb_version(wb_api *api) { return api->version(); }
static inline void *wb_create(wb_api *api) { return api->create(); }
static inline void wb_destroy(wb_api *api, void *h) { api->destroy(h); }

// wb_open fills api, or returns 0 with the reason in message.
int wb_open(wb_api *api, const char *path, char *message, int capacity);

// wb_poll is the interrupt callback; its data is the flag that wb_set_stop writes.
void wb_poll(int type, const char *message, const void *out, void *in, void *stop);
void wb_set_stop(int *stop, int value);
