/* resolve.h: the names of one declaration, each with what it stands for. For the owner's thread.
 * Where an error or an unfinished check has left no record of a name, its meaning is guessed. */
#ifndef DOCUMENT_EDITOR_RESOLVE_H
#define DOCUMENT_EDITOR_RESOLVE_H

#include "document/check/index.h"
#include "document/workspace/document.h"

typedef struct Name {
  const char *text;    /* Of `M.x`, the `M` and the `x` are two names. */
  const char *written; /* The same, but `M.x` for that `x`. */
  AmyRange range;      /* In the document, as is the next. */
  AmyRange binder;     /* Of a local name; otherwise empty. */
  const Binding *binding;
  const LibraryName *in_library;
  NameKind kind;
  bool is_binder, is_random, is_made_up, is_guess;
  const char *type;

  /* The `x` of `lemma (x := t)`, unless it is known to be a local name. */
  bool is_label, is_label_of_hypothesis;
  const Header *label_of; /* If the lemma is the user's. */
} Name;

typedef VECTOR(Name) NameList;

/* In the order of the text. */
NameList resolve_names(Arena *arena, const AmyDocument *document, const Unit *unit);

/* The name at or just before the offset; its text is NULL if there is none. */
Name resolve_name_at(Arena *arena, const AmyDocument *document, size_t offset);

/* How many of the names before `end` are binders with this text. */
size_t count_binders(NameList names, const char *text, size_t end);

/* Two local names must be from one document. */
bool name_is_same(const Name *left, const Name *right);

/* What a declaration and those after it mean by a name, if one of the user's files declares that. */
const Binding *binding_seen(const AmyDocument *document, size_t place, Namespace space, const char *name);

/* Whether the declaration has been checked. If not, it is the next to be. */
bool unit_is_ready(AmyDocument *document, const Unit *unit);

/* A quick test, which spares reading most declarations. */
bool unit_has_text(const Unit *unit, const char *text);

#endif
