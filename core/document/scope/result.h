/* result.h: what checking one declaration leaves behind. Immutable once made, so any thread may read it.
 *
 * A result is good for as long as the declaration has the same tokens and the scope gives the same answers
 * to its lookups. It holds the headers behind those answers. That keeps alive whatever its terms borrow,
 * and it means that an address in an answer cannot be reused: comparing addresses is exact. */
#ifndef DOCUMENT_SCOPE_RESULT_H
#define DOCUMENT_SCOPE_RESULT_H

#include "document/scope/bloom.h"
#include "document/text/heap.h"
#include "elab/known/scope.h"
#include "syntax/outline.h"

typedef struct Header Header;
typedef struct Index Index;

/* The text of one declaration. */
typedef struct Source {
  RefCount references;
  Outline outline;
  char bytes[];
} Source;

/* A name that a declaration declares. */
typedef struct Binding {
  Namespace space;
  const char *name;
  Span span;
  const Entity *entity; /* NULL if the declaration failed, and of an alias. */
  Header *header;
  bool is_private; /* Only `@private #library` files can import it. */
} Binding;

typedef enum LookupKind {
  LOOKUP_TYPE = NAMES_OF_TYPES,
  LOOKUP_TERM = NAMES_OF_TERMS,
  LOOKUP_ALIAS = NAMES_OF_ALIASES, /* The key EVERY_ALIAS lists them all. */
  LOOKUP_HINTS,
  LOOKUP_QUALIFIED_TYPE, /* By a key such as `M.x`, */
  LOOKUP_QUALIFIED_TERM, /* as is this. */
  LOOKUP_NAMESAKES, /* All that `import … as` has brought, here or in an import, by its declared name. */
  LOOKUP_KIND_COUNT,
} LookupKind;

#define EVERY_ALIAS ""

/* For a name as the user writes it. */
static inline LookupKind lookup_kind(Namespace space, const char *name) {
  if (!name_is_qualified(name)) return (LookupKind)space;
  return space == NAMES_OF_TYPES ? LOOKUP_QUALIFIED_TYPE : LOOKUP_QUALIFIED_TERM;
}

/* Only the user's files answer: the library never changes. A miss has no answers. */
typedef struct Lookup {
  LookupKind kind;
  uint32_t answer_count;
  const char *key;
  const Binding **answers;
} Lookup;

/* What headers and bodies have in common. Spans count from the start of `source`. */
typedef struct Findings {
  Arena arena; /* Holds the whole result. */
  Source *source;
  bool has_error;
  size_t diagnostic_count, lookup_count;
  const Diagnostic *diagnostics;
  const Lookup *lookups;
  BloomFilter filter; /* Of the keys that a patch could change. */
  const Index *index; /* NULL unless the workspace serves an editor. */
} Findings;

/* The part of a declaration on which later ones can depend: all but a theorem's proof. */
struct Header {
  RefCount references;
  Findings findings;
  size_t syntax_diagnostic_count; /* Parsing the whole declaration reports these again. */
  bool may_be_vacuous;            /* Its statement assumes something. */
  size_t binding_count;
  Binding *bindings;
  Header *next_to_free;
};

/* The part on which nothing depends: a theorem's proof, or a command such as `#check`. Has one holder. */
typedef struct Body {
  Findings findings;
  Header *header;
  const Fulfilment *fulfilment; /* Of a proof with no error and no `sorry`. */
  const Entity *subject;        /* Of `#axioms`. */
} Body;

/* `hold` and `release` pass NULL through. */
Source *source_create(const char *bytes, Outline outline);
Source *source_hold(Source *source);
void source_release(Source *source);

static inline Slice source_text(const Source *source) {
  return (Slice){source->bytes, source->outline.length};
}

Span source_line_around(const Source *source, uint32_t offset);

/* Whether a result for the one is a result for the other, given the same scope. */
bool source_same_header(const Source *left, const Source *right);
bool source_same_body(const Source *left, const Source *right);

bool declaration_is_command(DeclarationKind kind);
bool source_has_body(const Source *source);

/* The theorem or the axiom, or the equations of a `def` with `decreasing`; NULL if the declaration failed. */
const Entity *header_claim(const Header *header);

Header *header_hold(Header *header);
void header_release(Header *header);
void body_release(Body *body);

#endif
