/* The owner's side of offers. */
#include "document/query/reply.h"
#include "document/workspace/document.h"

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
