/* table.h: the names that a document declares and imports. One thread fills a table; after that it is
 * immutable. Each name says which declaration brought it, so one table is the scope of every declaration. */
#ifndef DOCUMENT_TABLE_H
#define DOCUMENT_TABLE_H

#include "base/map.h"
#include "document/result.h"

typedef struct Placed {
  const Binding *binding;
  size_t place; /* The index of the declaration or the import that brought it. */
} Placed;

typedef VECTOR(Placed) PlacedBindings;

/* A name that was refused, because the declaration or import at `earlier_place` had brought it already. */
typedef struct Clash {
  Placed refused;
  size_t earlier_place;
} Clash;

typedef struct Table {
  Holders holders;
  Arena arena;
  TextMap answers[QUESTION_KIND_COUNT]; /* To PlacedBindings. */
  VECTOR(const Binding *) bindings;     /* Oldest first. */
  VECTOR(Clash) clashes;                /* In order of place. */
} Table;

Table *table_create(void);
Table *table_hold(Table *table);
void table_release(Table *table);

/* Places must ascend from call to call. */
void table_declare(Table *table, size_t place, const Header *header);
void table_import(Table *table, size_t place, const Table *imported);

/* What the declaration at `place` sees under `key`, oldest first. */
PlacedBindings table_ask(const Table *table, size_t place, QuestionKind kind, const char *key);

/* Whether the declaration at `place` would get the answers that `findings` rest on. */
bool table_confirms(const Table *table, size_t place, const Findings *findings);

#endif
