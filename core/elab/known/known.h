/* known.h: the one table through which notation and tactics find library names. */
#ifndef ELAB_KNOWN_KNOWN_H
#define ELAB_KNOWN_KNOWN_H

#include "elab/known/scope.h"

/* KNOWN_sep stands for the library's `sep`, and KNOWN_TYPE_list for its type `list`. */
typedef enum KnownName {
#define KNOWN(name) KNOWN_##name,
#define KNOWN_TYPE(name) KNOWN_TYPE_##name,
#include "elab/known/names.def"
#undef KNOWN
#undef KNOWN_TYPE
  KNOWN_COUNT,
} KnownName;

/* What elaborating, printing and proving one declaration share. Start one with `{.kernel, .scope}`. */
typedef struct Theory {
  Kernel *kernel;
  Scope *scope;
  const Entity *known[KNOWN_COUNT];
  bool asked[KNOWN_COUNT];
  bool is_reading_back; /* A printed text is being elaborated, and the messages about it go unseen. */
} Theory;

const char *known_name(KnownName name);
Namespace known_namespace(KnownName name);

/* These give NULL, or false, in a library file that comes before the name. */
const Entity *known_entity(Theory *theory, KnownName name);
const Constant *known_constant(Theory *theory, KnownName name);
const TypeFormer *known_former(Theory *theory, KnownName name);
const Theorem *known_theorem(Theory *theory, KnownName name);

/* The type, applied to as many of `first` and `second` as it takes. */
const Type *known_type(Theory *theory, KnownName name, const Type *first, const Type *second);
bool known_type_is(Theory *theory, const Type *type, KnownName name);

/* term_call and term_is_call, on a known constant. */
const Term *known_call(Theory *theory, KnownName name, size_t count, const Term *const *arguments);
bool known_is_call(Theory *theory, const Term *term, KnownName name, size_t count, const Term **arguments);

#define KNOWN_CALL(theory, name, ...)                                                                        \
  known_call(theory, name, ARRAY_LENGTH(((const Term *[]){__VA_ARGS__})), (const Term *[]){__VA_ARGS__})

/* The name of the theorem that states the equation of a `def` with `decreasing`. No user can write it. */
const char *equation_name(Arena *arena, const Constant *constant);

/* Of a theorem or an axiom; NULL for any other entity. */
const Term *entity_statement(const Entity *entity);
const Theorem *entity_theorem(Kernel *kernel, const Entity *entity);

#endif
