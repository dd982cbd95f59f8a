/* term_generator.h: random well-typed terms, built with the kernel and not from text, so that they need not
 * be anything that notation would give. */
#ifndef TESTS_TERM_GENERATOR_H
#define TESTS_TERM_GENERATOR_H

#include "tests/unit/notation_fixture.h"

typedef VECTOR(const char *) ProgramNames;

typedef struct Generator {
  Bench *bench;
  uint32_t seed;
  Types types;                        /* For the type variables that a result leaves open. */
  VECTOR(const Constant *) constants; /* What terms are made of, */
  Terms variables;                    /* with the free and the bound variables, outermost first. */
  ProgramNames program_names;
} Generator;

/* It starts with the built-in constants, and the bench's locals. */
Generator generator_make(Bench *bench, uint32_t seed);

/* Each takes a list with a comma after each item. A datatype brings its `match`. */
void generator_add_types(Generator *generator, const char *list);
void generator_add_constants(Generator *generator, const char *list);

/* NULL if it found none. */
const Term *generate_term(Generator *generator, const Type *type, size_t depth);

#endif
