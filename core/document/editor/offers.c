/* The owner's side of offers. */
#include "document/workspace/workspace.h"

#include <ctype.h>
#include <strings.h>

int editor_match(const char *typed, const char *name) {
  size_t length = strlen(typed);
  if (strncmp(name, typed, length) == 0) return 0;
  if (strncasecmp(name, typed, length) == 0) return 1;
  if (strstr(name, typed)) return 2;
  for (; *name && *typed; name++) typed += tolower((unsigned char)*name) == tolower((unsigned char)*typed);
  return *typed ? EDITOR_NO_MATCH : 3;
}

/* Comments change without a recheck, so only the owner knows the newest. */
static void add_doc_comments(Arena *arena, const AmyWorkspace *workspace, EditorOffers offers) {
  Map waiting = {0};
  for (size_t i = 0; i < offers.count; i++)
    if (offers.items[i].home) map_add(arena, &waiting, offers.items[i].home, 0);
  for (size_t i = 0; waiting.count > 0 && i < workspace->documents.count; i++) {
    const Units *units = &workspace->documents.items[i]->units;
    for (size_t j = 0; j < units->count; j++) {
      const Unit *unit = units->items[j];
      if (!unit->header || !map_get(&waiting, unit->header, 0)) continue;
      for (size_t k = 0; k < offers.count; k++)
        if (offers.items[k].home == unit->header)
          offers.items[k].doc_comment = outline_doc_comment(arena, source_text(unit->source));
    }
  }
}

static const Reply *reply_of(const AmyAnswer *answer) {
  return (const Reply *)((const char *)answer - offsetof(Reply, answer));
}

bool editor_was_asked(const AmyAnswer *answer) {
  return reply_of(answer)->asked != EDITOR_ASK_NOTHING;
}

EditorOffers editor_offers(Arena *arena, const AmyAnswer *answer) {
  EditorOffers offers = reply_of(answer)->offers;
  if (offers.count == 0) return offers;
  offers.items = arena_copy(arena, offers.items, offers.count * sizeof(EditorOffer));
  offers.capacity = offers.count;
  add_doc_comments(arena, answer->document->workspace, offers);
  return offers;
}
