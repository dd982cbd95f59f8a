#include "document/ledger.h"

struct Ledger {
  Arena arena;
  VECTOR(Account *) accounts;
  Map index; /* From units and from promises. */
};

const Account *ledger_account_of_unit(const Ledger *ledger, const Unit *unit) {
  return map_get(&ledger->index, unit, 0);
}

const Account *ledger_account_of_promise(const Ledger *ledger, const Promise *promise) {
  return map_get(&ledger->index, promise, 0);
}

static bool lost_its_name(const AmyDocument *document, const Unit *unit) {
  const Binding *binding = &unit->header->bindings[0];
  PlacedBindings found = table_ask(document->table, unit->place + 1, QUESTION_TERM, binding->name);
  return found.count == 0 || found.items[0].binding != binding;
}

/* Never AMY_PROVED: that is for the kernel to say. */
static AmyStatus own_status(const AmyDocument *document, const Unit *unit) {
  if (unit->place >= document->surveyed || unit->needs_body) return AMY_PENDING;
  const Header *header = unit->header;
  if (unit_counterexample(unit)) return AMY_REFUTED;
  if (header->findings.has_error || header->binding_count == 0 || !header->bindings[0].entity ||
      lost_its_name(document, unit) || (unit->body && unit->body->findings.has_error))
    return AMY_FAILED;
  return AMY_ADMITTED;
}

static void open_account(Ledger *ledger, const AmyDocument *document, const Unit *unit) {
  Account *account = ARENA_NEW(&ledger->arena, Account);
  account->name = unit_name(&ledger->arena, unit);
  account->is_axiom = unit->kind == DECLARATION_AXIOM;
  account->status = own_status(document, unit);
  VECTOR_PUSH(&ledger->arena, &ledger->accounts, account);
  map_put(&ledger->arena, &ledger->index, unit, 0, account);
  if (unit->place >= document->surveyed) return;
  const Entity *entity = header_claim(unit->header);
  if (!entity) return;
  account->standing.promise = entity->promise;
  map_put(&ledger->arena, &ledger->index, entity->promise, 0, account);
  if (account->status == AMY_ADMITTED && unit->body) account->standing.fulfilment = unit->body->fulfilment;
}

static void judge(Ledger *ledger) {
  Standing *standings = ARENA_ARRAY(&ledger->arena, Standing, ledger->accounts.count);
  size_t count = 0;
  for (size_t i = 0; i < ledger->accounts.count; i++)
    if (ledger->accounts.items[i]->standing.promise) standings[count++] = ledger->accounts.items[i]->standing;
  promises_judge(&ledger->arena, standings, count);
  for (size_t i = 0; i < count; i++)
    if (standings[i].proved)
      ((Account *)ledger_account_of_promise(ledger, standings[i].promise))->status = AMY_PROVED;
}

/* Shares a list where it can, so that a long chain of lemmas costs no more than a short one. */
static Names merge(Arena *arena, Names left, Names right) {
  if (left.count == 0 || left.items == right.items) return right;
  Names both = {0};
  size_t i = 0;
  size_t j = 0;
  while (i < left.count || j < right.count) {
    int order = i == left.count ? 1 : -1;
    if (i < left.count && j < right.count) order = strcmp(left.items[i], right.items[j]);
    VECTOR_PUSH(arena, &both, order <= 0 ? left.items[i] : right.items[j]);
    i += order <= 0;
    j += order >= 0;
  }
  return both;
}

static void find_gaps(Ledger *ledger, Account *account) {
  const Fulfilment *fulfilment = account->standing.fulfilment;
  if (account->status != AMY_ADMITTED || !fulfilment) return;
  for (size_t i = 0; i < fulfilment_use_count(fulfilment); i++) {
    Account *used = (Account *)ledger_account_of_promise(ledger, fulfilment_use(fulfilment, i));
    if (!used || used->status == AMY_PENDING) {
      account->status = AMY_PENDING;
      account->gaps = (Names){0};
      return;
    }
    if (used->status == AMY_PROVED) continue;
    Names gaps = used->standing.fulfilment ? used->gaps : (Names){&used->name, 1, 1};
    account->gaps = merge(&ledger->arena, account->gaps, gaps);
  }
}

Ledger *workspace_ledger(AmyWorkspace *workspace) {
  if (workspace->ledger) return workspace->ledger;
  Ledger *ledger = workspace->ledger = HEAP_NEW(Ledger);
  for (size_t i = 0; i < workspace->documents.count; i++) {
    const AmyDocument *document = workspace->documents.items[i];
    for (size_t j = 0; j < document->units.count; j++) {
      const Unit *unit = document->units.items[j];
      if (unit->source->outline.has_obligation || unit->kind == DECLARATION_AXIOM)
        open_account(ledger, document, unit);
    }
  }
  judge(ledger);
  for (size_t i = 0; i < ledger->accounts.count; i++) find_gaps(ledger, ledger->accounts.items[i]);
  return ledger;
}

void ledger_destroy(Ledger *ledger) {
  if (ledger) arena_release(&ledger->arena);
  free(ledger);
}
