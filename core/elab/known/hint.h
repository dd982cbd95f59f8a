/* hint.h: the attributes that hand a declaration to automation, and the keys under which they file it. */
#ifndef ELAB_KNOWN_HINT_H
#define ELAB_KNOWN_HINT_H

#include "elab/known/known.h"

/* One way in which an attribute files a theorem. An attribute may have several. */
typedef struct HintAttribute {
  const char *name;
  const char *index; /* What automation asks for, with a constant: see hint_key. */
  /* The constant to file a theorem under, given what follows its `forall`s and premises; or NULL. */
  const Constant *(*subject)(Theory *theory, const Term *conclusion);
  bool reads_premises; /* `subject` is given the whole statement instead. */
  /* The rest is given in the first row of a name. */
  const char *summary;   /* For completions. NULL for an attribute that is the library's own. */
  const char *objection; /* To a statement that no row files. */
  bool joins_any;        /* It may stand beside any other attribute. */
  bool marks_definitions;
  bool combines; /* With another such attribute, on one declaration. */
} HintAttribute;

/* The rows of the table, and NULL past its end. */
const HintAttribute *hint_attribute_at(size_t index);

/* The first row of this name, or NULL. */
const HintAttribute *hint_attribute(const char *name);

/* "`@simp`, `@rule`, …": those that users may write. */
const char *hint_attribute_names(Arena *arena);

/* Adds the keys that `@name` gives to a theorem, in `arena`. False if the statement is of no use there. */
bool hint_file_theorem(Theory *theory, Arena *arena, const char *name, const Term *statement, Entity *entity);

/* Whether instances for the argument of `function` are found by its name, so that it must stay folded. */
bool hint_is_keyed(Theory *theory, const Term *function);

/* The key for hints about terms that `constant` heads; a marked definition is filed under its own. */
const char *hint_key(Arena *arena, const char *index, const Constant *constant);

/* What specifications of an expression are filed under: the program that it calls, or else its head. */
const Constant *hint_program_head(Theory *theory, const Term *expression);

/* Among the conjuncts that are neither pure nor `sure`, the one at `index`, with unknowns for the variables
 * of any `exists` around it; or NULL. A hint for framing is filed under the first. */
const Term *hint_subject(Theory *theory, const Term *assertion, size_t index);

/* Whether `@instance` theorems conclude this predicate. */
bool hint_is_class(Theory *theory, const Constant *constant);

/* Every theorem and axiom is filed under this key too, for searches, but for the library's `@internal` ones.
 */
#define EVERY_THEOREM_KEY "*"

#endif
