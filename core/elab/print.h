/* print.h: terms back in the user's notation, without coercions or the outcome, broken to a width.
 * Text lives in the theory's arena. A huge term is elided with `…`, never refused. */
#ifndef ELAB_PRINT_H
#define ELAB_PRINT_H

#include "elab/known.h"

enum { PRINT_WIDTH = 80 };

/* Lines after the first are indented from column 0. */
const char *print_term(Theory *theory, const Term *term, size_t width);

/* A term of type `rv T`, as it is written in a random position. An `rv expr` prints as a program. */
const char *print_random(Theory *theory, const Term *term, size_t width);

/* On one line, and in parentheses if it could not stand beside `=` or `~` without. */
const char *print_random_operand(Theory *theory, const Term *term);

const char *print_type(Theory *theory, const Type *type);

/* What a hover shows: `theorem name (n : int) (pos : 0 < n) : …`, `def length : list 'a -> int`. */
const char *print_entity(Theory *theory, const Entity *entity, size_t width);

#endif
