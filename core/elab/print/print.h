/* print.h: terms back in the user's notation, without coercions or the outcome, broken to a width.
 * The printer reads its own text back, and shows what it would leave out wherever it gets another term.
 * Text lives in the theory's arena. A huge term is elided with `…`, never refused. */
#ifndef ELAB_PRINT_PRINT_H
#define ELAB_PRINT_PRINT_H

#include "elab/known/known.h"

enum { PRINT_WIDTH = 80 };

/* Lines after the first are indented from column 0. A number or a tuple of values may be shown as the
 * operation that gives it, and a bare postcondition as one that names its result: steps leave many of those.
 */
const char *print_term(Theory *theory, const Term *term, size_t width);

/* The same, but it tells those apart too. */
const char *print_exactly(Theory *theory, const Term *term, size_t width);

/* A term of type `rv T`, as it is written in a random position. An `rv expr` prints as a program. */
const char *print_random(Theory *theory, const Term *term, size_t width);

/* On one line, and in parentheses if it could not stand beside `=` or `~` without. */
const char *print_random_operand(Theory *theory, const Term *term);

/* As print_random or print_term, but not read back: for values whose variables are only labels. */
const char *print_sketch(Theory *theory, const Term *term, size_t width);

const char *print_type(Theory *theory, const Type *type);

/* What a hover shows: `theorem name (n : int) (pos : 0 < n) : …`, `def length : list 'a -> int`. */
const char *print_entity(Theory *theory, const Entity *entity, size_t width);

/* The same, but not read back, and so quicker: for long lists. */
const char *print_entity_sketch(Theory *theory, const Entity *entity, size_t width);

#endif
