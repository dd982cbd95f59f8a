/* header_pass.h: the job that walks a document's headers in order and builds its table. It reuses each header
 * that the table so far confirms, and elaborates the others. It stops after a quota of those, so that proofs
 * can start while the rest of a long file is still being read. After a small edit it walks only
 * the declarations that changed, and patches the table. */
#ifndef DOCUMENT_CHECK_HEADER_PASS_H
#define DOCUMENT_CHECK_HEADER_PASS_H

#include "document/scope/scope_recorder.h"

typedef struct Unit Unit;

/* Holds what it points to, except the unit. */
typedef struct HeaderPassItem {
  Unit *unit; /* Only for the owner, which clears it if the declaration is edited away. */
  Source *source;
  Header *header;  /* From before, or NULL; afterwards, the right one. */
  Table *imported; /* Of an import that leads somewhere. */
} HeaderPassItem;

typedef struct HeaderPass {
  Setting setting; /* Its table is the one being built. */
  size_t trusted;  /* The headers of this many items are known to be right, and need no source. */
  size_t quota;
  Table *patched; /* Held; NULL if the items start at the top and the table is built whole. */
  Window window;  /* Of a patch: the items are its new declarations. */
  size_t count;
  HeaderPassItem *items;

  size_t done, elaborated;
  bool needs_whole_table; /* Why a patch was given up. */
} HeaderPass;

void header_pass_run(HeaderPass *pass, const atomic_bool *cancelled);
void header_pass_release(HeaderPass *pass);

#endif
