#include "document/ledger.h"

static void want(Ledger *ledger, const void *key) {
  ledger->outstanding += map_add(ledger->arena, &ledger->wanted, key, 0);
}

void ledger_want_unit(Ledger *ledger, const Unit *unit) {
  if (!unit->source->outline.has_obligation && unit->kind != DECLARATION_AXIOM) return;
  want(ledger, unit);
  if (ledger->end <= unit->place) ledger->end = (size_t)unit->place + 1;
}

void ledger_want_promise(Ledger *ledger, const Promise *promise) {
  want(ledger, promise);
  ledger->end = SIZE_MAX;
}

const Account *ledger_account_of_unit(const Ledger *ledger, const Unit *unit) {
  return map_get(&ledger->index, unit, 0);
}

const Account *ledger_account_of_promise(const Ledger *ledger, const Promise *promise) {
  return map_get(&ledger->index, promise, 0);
}

const Account *ledger_account_of_gap(const Ledger *ledger, const char *gap) {
  return map_get(&ledger->index, gap, 0);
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

static void open_account(Ledger *ledger, AmyDocument *document, const Unit *unit) {
  Account *account = ARENA_NEW(ledger->arena, Account);
  account->name = unit_name(ledger->arena, unit);
  account->document = document;
  account->unit = unit;
  account->is_axiom = unit->kind == DECLARATION_AXIOM;
  account->status = own_status(document, unit);
  VECTOR_PUSH(ledger->arena, &ledger->accounts, account);
  map_put(ledger->arena, &ledger->index, unit, 0, account);
  if (unit->place >= document->surveyed || !unit->promise) return;
  account->standing.promise = unit->promise;
  map_put(ledger->arena, &ledger->index, unit->promise, 0, account);
  if (account->status != AMY_ADMITTED || !unit->body) return;
  const Fulfilment *fulfilment = account->standing.fulfilment = unit->body->fulfilment;
  for (size_t i = 0; i < fulfilment_use_count(fulfilment); i++) want(ledger, fulfilment_use(fulfilment, i));
}

static void open_accounts_in(Ledger *ledger, AmyDocument *document, size_t end, bool wants_units) {
  for (size_t i = end < document->units.count ? end : document->units.count;
       i-- > 0 && ledger->outstanding > 0;) {
    const Unit *unit = document->units.items[i];
    size_t wishes = (wants_units && map_get(&ledger->wanted, unit, 0)) +
                    (unit->promise && map_get(&ledger->wanted, unit->promise, 0));
    ledger->outstanding -= wishes;
    if (wishes > 0) open_account(ledger, document, unit);
  }
}

/* Backwards, since a proof cites only what comes before it, and imports come before their importers. */
static void open_accounts(Ledger *ledger, const AmyDocument *last) {
  const Documents *documents = &last->workspace->documents;
  Map reached = {0};
  map_add(ledger->arena, &reached, last, 0);
  for (size_t i = documents->count; i-- > 0 && ledger->outstanding > 0;) {
    AmyDocument *document = documents->items[i];
    if (!map_get(&reached, document, 0)) continue;
    open_accounts_in(ledger, document, document == last ? ledger->end : SIZE_MAX, document == last);
    for (size_t j = 0; j < document->imports.count; j++)
      if (document->imports.items[j]->link.target)
        map_add(ledger->arena, &reached, document->imports.items[j]->link.target, 0);
  }
}

static void judge(Ledger *ledger) {
  Standing *standings = ARENA_ARRAY(ledger->arena, Standing, ledger->accounts.count);
  size_t count = 0;
  for (size_t i = ledger->accounts.count; i-- > 0;)
    if (ledger->accounts.items[i]->standing.promise) standings[count++] = ledger->accounts.items[i]->standing;
  promises_judge(ledger->arena, standings, count);
  for (size_t i = 0; i < count; i++) {
    Account *account = (Account *)ledger_account_of_promise(ledger, standings[i].promise);
    if (standings[i].proved && !account->document->is_foreign_library) account->status = AMY_PROVED;
  }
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
    if (!used->standing.fulfilment) map_put(ledger->arena, &ledger->index, used->name, 0, used);
    Names gaps = used->standing.fulfilment ? used->gaps : (Names){&used->name, 1, 1};
    account->gaps = merge(ledger->arena, account->gaps, gaps);
  }
}

void ledger_judge(Ledger *ledger, const AmyDocument *document) {
  open_accounts(ledger, document);
  judge(ledger);
  for (size_t i = ledger->accounts.count; i-- > 0;) find_gaps(ledger, ledger->accounts.items[i]);
}

static bool cites_any(const Unit *unit, const Map *promises) {
  if (unit->slots[ROSTER_CITING] == 0) return false;
  const Fulfilment *fulfilment = unit->body->fulfilment;
  for (size_t i = 0; i < fulfilment_use_count(fulfilment); i++)
    if (map_get(promises, fulfilment_use(fulfilment, i), 0)) return true;
  return false;
}

/* `changed` has the promises from the documents before this one, and gets its own. */
static void spread_within(AmyDocument *document, Arena *scratch, Map *changed) {
  const Units *stamped = &document->rosters[ROSTER_UNSPREAD];
  size_t first = changed->count > 0 ? 0 : SIZE_MAX;
  for (size_t i = 0; i < stamped->count; i++) {
    const Unit *unit = stamped->items[i];
    if (!unit->promise) continue;
    map_add(scratch, changed, unit->promise, 0);
    if (unit->place < first) first = unit->place;
  }
  for (size_t i = first; document->rosters[ROSTER_CITING].count > 0 && i < document->units.count; i++) {
    Unit *unit = document->units.items[i];
    if (!cites_any(unit, changed)) continue;
    unit_stamp(document, unit);
    if (unit->promise) map_add(scratch, changed, unit->promise, 0);
  }
  roster_clear(document, ROSTER_UNSPREAD);
}

void workspace_spread_stamps(AmyWorkspace *workspace) {
  Arena scratch = {0};
  Map changed = {0};
  for (size_t i = 0; i < workspace->documents.count; i++)
    spread_within(workspace->documents.items[i], &scratch, &changed);
  arena_release(&scratch);
}
