#ifndef JSON_H
#define JSON_H

#include <Rinternals.h>

/* A message of the library as R values: objects and lists as lists, and the arrays that it lends as copies. */
SEXP read_message(const char *json);

#endif
