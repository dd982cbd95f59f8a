/* scope.h: what declarations declare, and how later ones find it. The document layer implements Scope and
 * records every question put to it: those questions are a result's dependencies. */
#ifndef ELAB_KNOWN_SCOPE_H
#define ELAB_KNOWN_SCOPE_H

#include "base/diagnostic.h"
#include "kernel/promise.h"
#include "syntax/qualified.h"

typedef enum EntityKind {
  ENTITY_TYPE,     /* The only kind in NAMES_OF_TYPES. */
  ENTITY_CONSTANT, /* A `def`, a constructor or an abstract constant. */
  ENTITY_PROGRAM,  /* Its constant is a `val` if it has parameters, else an `expr`. */
  ENTITY_THEOREM,
  ENTITY_AXIOM,
} EntityKind;

typedef enum Namespace { NAMES_OF_TYPES, NAMES_OF_TERMS, NAMES_OF_ALIASES } Namespace;

/* A binder of a theorem or an axiom: one `forall` or one `->` of its statement. */
typedef struct Parameter {
  const char *name;
  bool is_hypothesis;
} Parameter;

enum { HINT_KEY_LIMIT = 2 };

/* Immutable once it is in a scope. */
typedef struct Entity {
  EntityKind kind;
  const char *name;
  const TypeFormer *former; /* A type. Of an abbreviation, only its name and parameters. */
  const Type *expansion;    /* What an abbreviation stands for, at those parameters. */
  const Constant *constant; /* A constant or a program. */
  const Constant *group;    /* Of a program that `and` joins: see program_group.h. */

  /* A theorem or an axiom has a promise, or else needs none: it came with a definition or the library. */
  const Promise *promise;
  const Theorem *theorem;
  size_t parameter_count;
  const Parameter *parameters;

  const char *hint_keys[HINT_KEY_LIMIT]; /* Where automation finds it (see hint.h). The rest are NULL. */
  bool is_internal;                      /* `@internal`: it can be cited, but is never offered. */
} Entity;

typedef VECTOR(const Entity *) Entities;

/* Where a name of the user's comes from. */
typedef struct Provenance {
  const Entity *entity;
  bool is_imported;
  const Diagnostic *warning; /* The first about its definition, or NULL. */
} Provenance;

/* How a file refers to an entity that has come through `import … as`. No two entities share a text. */
typedef struct QualifiedName {
  const Entity *entity;
  const char *text; /* `M.x`; or `✝.x`, `✝2.x` and so on, if the alias is another file's. */
  bool is_writable;
} QualifiedName;

typedef VECTOR(QualifiedName) QualifiedNames;

typedef struct Scope Scope;

struct Scope {
  Aliases aliases; /* For the parser. First, so that it leads back here. */

  /* What the user means by `name`, which may be qualified; or NULL. */
  const Entity *(*find)(Scope *scope, Namespace space, const char *name);

  /* The library's own `name`, whatever the user has shadowed. In a `#library` file this is `find`. */
  const Entity *(*find_in_library)(Scope *scope, Namespace space, const char *name);

  /* The entities in scope with this hint key, oldest first. The array lives in `arena` or longer. */
  Entities (*hints)(Scope *scope, Arena *arena, const char *key);

  /* Zeroed unless `find` gives an entity of the user's for the name. May be NULL. */
  Provenance (*provenance)(Scope *scope, Namespace space, const char *name);

  /* Those that their own files declare as `name`. May be NULL, as may the next. */
  QualifiedNames (*qualified)(Scope *scope, Namespace space, const char *name);

  /* See scope_find_beside. */
  const Entity *(*find_beside)(Scope *scope, const Constant *constant, const char *name);

  /* The file starts with `#library`: it has no prelude, and may use @abstract and @subset. */
  bool is_library;
};

/* Zeroed unless it has come through `import … as`, whether or not it has a plain name too. */
QualifiedName scope_qualified_constant(Scope *scope, const Constant *constant);
QualifiedName scope_qualified_type(Scope *scope, const TypeFormer *former);

/* The name to show the user: the declared one, or else `M.x` if only that means it here. */
const char *scope_name_of_constant(Scope *scope, const Constant *constant);
const char *scope_name_of_type(Scope *scope, const TypeFormer *former);
const char *scope_name_of(Scope *scope, const Entity *entity);

/* The user's term or theorem that is called `name` in the file that declares `constant`, or NULL. It finds
 * what a definition brings with it, such as its equations, however that file was imported. */
const Entity *scope_find_beside(Scope *scope, const Constant *constant, const char *name);

static inline Namespace entity_namespace(const Entity *entity) {
  return entity->kind == ENTITY_TYPE ? NAMES_OF_TYPES : NAMES_OF_TERMS;
}

#endif
