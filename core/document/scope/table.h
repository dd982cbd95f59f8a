/* table.h: the names that a document declares and imports. One thread fills a table; after that it is
 * immutable. Each name says which declaration brought it, so one table is the scope of every declaration.
 *
 * A table is whole, or else a patch: it then has only the answers that differ from those of a whole one. */
#ifndef DOCUMENT_SCOPE_TABLE_H
#define DOCUMENT_SCOPE_TABLE_H

#include "base/map.h"
#include "document/scope/result.h"

typedef struct Placed {
  const Binding *binding;
  size_t place; /* The index of the declaration or the import that brought it. */
  bool is_imported;
} Placed;

typedef VECTOR(Placed) PlacedBindings;

/* A name that was refused, because the declaration or import at `earlier_place` had brought it already. */
typedef struct Clash {
  Placed refused;
  size_t earlier_place;
} Clash;

typedef struct Override Override;

typedef struct Table {
  RefCount references;
  Arena arena;
  TextMap answers[LOOKUP_KIND_COUNT]; /* To PlacedBindings. */
  VECTOR(const Binding *) bindings;   /* Oldest first, with or without a plain name. */
  VECTOR(uint32_t) places;            /* Of those. */
  VECTOR(Clash) clashes;              /* In order of place. */
  size_t place_count;
  size_t import_end;  /* No import stands at this place or after it. */
  bool has_qualified; /* Some binding has come through `import … as`, here or in an import. */

  /* Of a patch. */
  struct Table *base;
  uint32_t *moved; /* From the places of the base, which its answers carry, to those here. */
  VECTOR(const Override *) overrides;
  VECTOR(BloomKey) changed_keys; /* Since the table that was patched. */
} Table;

/* The declarations from `first` up to `old_end` give way to those up to `new_end`. */
typedef struct Window {
  size_t first, old_end, new_end;
} Window;

/* The most declarations, and the most names, that a patch may remove or add. */
enum { TABLE_PATCH_LIMIT = 64 };

Table *table_create(void);
Table *table_hold(Table *table);
void table_release(Table *table);

/* Whether a patch is allowed, and cheaper than a whole table. No new import may be in the window or after it.
 */
bool table_can_patch(const Table *table, Window window);

/* Only imports answer the other kinds, and a patch leaves those alone. */
static inline bool lookup_may_be_patched(LookupKind kind) {
  return kind == LOOKUP_TYPE || kind == LOOKUP_TERM || kind == LOOKUP_HINTS;
}

/* A table with nothing in the window yet. If filling that gives a clash, the patch is of no use. */
Table *table_patch(Table *table, Window window);

/* Places must ascend from call to call. */
void table_declare(Table *table, size_t place, const Header *header);

/* Precedes table_declare for the same import, whose header gives its alias if it has one. */
void table_import(Table *table, size_t place, const Header *header, const Table *imported,
                  bool takes_private);

/* What the declaration at `place` sees under `key`, oldest first. Only the bindings are of use. */
PlacedBindings table_ask(const Table *table, size_t place, LookupKind kind, const char *key);

/* The same for a name as the user writes it; NULL if there is none. */
const Binding *table_find(const Table *table, size_t place, Namespace space, const char *name);

/* Whether the declaration at `place` would get the answers that `findings` rest on. */
bool table_confirms(const Table *table, size_t place, const Findings *findings);

#endif
