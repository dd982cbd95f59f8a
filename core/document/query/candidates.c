/* The names that could be written at a place. An inner name hides an outer one, so they are added inside out.
 */
#include "document/query/request.h"

#include "elab/print/print.h"
#include "tactic/steps/step.h"

#include <stdlib.h>

typedef struct Collector {
  const EditorRequest *request;
  bool takes_theorems;
  TextMap seen[NAMES_OF_TERMS + 1];
  Candidates found;
} Collector;

static void add(Collector *collector, Candidate candidate) {
  Arena *arena = collector->request->arena;
  TextMap *seen = &collector->seen[candidate.kind == NAME_TYPE ? NAMES_OF_TYPES : NAMES_OF_TERMS];
  if (text_map_get(seen, candidate.name)) return;
  text_map_put(arena, seen, candidate.name, candidate.name);
  if (candidate.kind != NAME_THEOREM || collector->takes_theorems)
    VECTOR_PUSH(arena, &collector->found, candidate);
}

static void add_entity(Collector *collector, const char *name, const Entity *entity, const Header *home,
                       const char *doc_comment) {
  if (!entity || !text_is_name(entity->name)) return;
  add(collector, (Candidate){.name = name,
                             .kind = name_kind_of(entity),
                             .nearness = home ? NEAR_DECLARED : NEAR_LIBRARY,
                             .entity = entity,
                             .home = home,
                             .doc_comment = doc_comment});
}

static void add_if_named(Collector *collector, const Setting *setting, const Binding *binding,
                         const char *name) {
  if (table_find(setting->table, setting->place, binding->space, name) == binding)
    add_entity(collector, name, binding->entity, binding->header, NULL);
}

static void add_declared(Collector *collector, const Setting *setting) {
  Arena *arena = collector->request->arena;
  PlacedBindings aliases = table_ask(setting->table, setting->place, LOOKUP_ALIAS, EVERY_ALIAS);
  for (size_t i = 0; i < setting->table->bindings.count; i++) {
    const Binding *binding = setting->table->bindings.items[i];
    add_if_named(collector, setting, binding, binding->name);
    for (size_t j = 0; j < aliases.count; j++)
      if (aliases.items[j].place >= setting->table->places.items[i])
        add_if_named(collector, setting, binding,
                     text_format(arena, "%s.%s", aliases.items[j].binding->name, binding->name));
  }
  const LibraryIndex *library = &setting->library->index;
  for (size_t i = 0; !setting->is_library_file && i < library->count; i++) {
    const Entity *entity = &library->names[i].entity;
    if (!entity->is_internal)
      add_entity(collector, entity->name, entity, NULL, library->names[i].doc_comment);
  }
}

static void add_keywords(Collector *collector, bool among_steps) {
  static const char *const IN_PROGRAMS[] = {"flip", "ref", "sample"};
  for (TokenKind kind = TOKEN_AND; kind <= TOKEN_XOR; kind++)
    add(collector, (Candidate){.name = token_spelling(kind), .kind = NAME_KEYWORD, .nearness = NEAR_LIBRARY});
  for (size_t i = 0; !among_steps && i < ARRAY_LENGTH(IN_PROGRAMS); i++)
    add(collector, (Candidate){.name = IN_PROGRAMS[i], .kind = NAME_KEYWORD, .nearness = NEAR_LIBRARY});
}

/* The names that no file declares. */
static void add_built_in(Collector *collector) {
  static const char *const TYPES[] = {"bool", "int", "real", "rv"};
  static const char *const FUNCTIONS[] = {"choose", "floor", "to_real"};
  for (size_t i = 0; i < ARRAY_LENGTH(TYPES); i++)
    add(collector, (Candidate){.name = TYPES[i], .kind = NAME_TYPE, .nearness = NEAR_LIBRARY});
  for (size_t i = 0; i < ARRAY_LENGTH(FUNCTIONS); i++)
    add(collector, (Candidate){.name = FUNCTIONS[i], .kind = NAME_DEFINITION, .nearness = NEAR_LIBRARY});
}

static void add_steps(Collector *collector) {
  const StepEntry *entry = NULL;
  for (size_t i = 0; (entry = step_entry_at(i)); i++)
    add(collector, (Candidate){.name = entry->name, .kind = NAME_STEP, .doc_comment = entry->summary});
  add(collector,
      (Candidate){.name = token_spelling(TOKEN_QED), .kind = NAME_KEYWORD, .nearness = NEAR_LIBRARY});
}

/* ---- Local names ---- */

static Candidate describe_binder(const EditorRequest *request, Span span) {
  DeclarationState *state = request->state;
  Candidate candidate = {.name = request_text(request, span), .kind = NAME_VARIABLE};
  const Entity *entity = state->recorder.scope.find(&state->recorder.scope, NAMES_OF_TERMS, candidate.name);
  if (entity && name_kind_of(entity) == NAME_CONSTRUCTOR) return (Candidate){0};
  budget_spend(&state->budget, (int64_t)state->mentions.count);
  for (size_t i = 0; i < state->mentions.count; i++) {
    Mention mention = state->mentions.items[i];
    if (mention.span.start != span.start) continue;
    if (mention.hypothesis) candidate.kind = NAME_HYPOTHESIS;
    if (mention.term && !mention.term->type->has_unknown)
      candidate.detail = print_type(&state->theory, mention.term->type);
  }
  return candidate;
}

static void add_binders(Collector *collector, uint32_t from, uint32_t offset) {
  enum { BINDER_LIMIT = 1000 };
  const EditorRequest *request = collector->request;
  TokenNumbers binders = binders_in_scope(request, index_token_at(request->tokens, from),
                                          index_token_at(request->tokens, offset));
  for (size_t i = 0; i < binders.count && i < BINDER_LIMIT; i++) {
    Candidate candidate =
        describe_binder(request, request->tokens.items[binders.items[binders.count - 1 - i]].span);
    if (candidate.name) add(collector, candidate);
  }
}

/* What `and` joins can be called before it is written. */
static void add_later_members(Collector *collector, uint32_t offset) {
  const EditorRequest *request = collector->request;
  for (size_t i = index_token_at(request->tokens, offset); i + 1 < request->tokens.count; i++)
    if (request_token_kind(request, i) == TOKEN_AND && request_token_kind(request, i + 1) == TOKEN_NAME)
      add(collector, (Candidate){.name = request_text(request, request->tokens.items[i + 1].span),
                                 .kind = NAME_VARIABLE});
}

static void add_hypotheses(Collector *collector, PrintedHypotheses views, NameKind kind) {
  for (size_t i = 0; i < views.count; i++)
    add(collector, (Candidate){.name = views.items[i].name, .kind = kind, .detail = views.items[i].text});
}

static void add_goal(Collector *collector, PrintedGoals goals) {
  if (goals.count == 0) return;
  add_hypotheses(collector, goals.items[0].spatial, NAME_HYPOTHESIS);
  add_hypotheses(collector, goals.items[0].persistent, NAME_HYPOTHESIS);
  add_hypotheses(collector, goals.items[0].pure, NAME_HYPOTHESIS);
  add_hypotheses(collector, goals.items[0].variables, NAME_VARIABLE);
}

/* ---- Places ---- */

static Span step_in_block(const EditorRequest *request, ProofBlock block, uint32_t offset) {
  const char *bytes = request->state->source->bytes;
  for (size_t i = block.count; i-- > 0;) {
    const ProofItem *item = &block.items[i];
    if (item->span.start >= offset) continue;
    if (item->is_bullet) return step_in_block(request, item->block, offset);
    bool is_same_line =
        offset <= item->span.end ||
        strcspn(text_from_bytes(request->arena, bytes + item->span.end, offset - item->span.end), "\r\n") ==
            offset - item->span.end;
    return is_same_line ? item->span : (Span){0, 0};
  }
  return (Span){0, 0};
}

bool is_in_proof(const EditorRequest *request, uint32_t offset) {
  const Declaration *declaration = request->state->declaration;
  return declaration && declaration->proof && offset > declaration->proof->keyword_span.end;
}

Span step_around(const EditorRequest *request, uint32_t offset) {
  return step_in_block(request, request->state->declaration->proof->block, offset);
}

static bool follows_by(const EditorRequest *request, uint32_t offset) {
  size_t next = index_token_at(request->tokens, offset);
  return next > 0 && text_equal(request_text(request, request->tokens.items[next - 1].span), "by");
}

/* False where a step starts. */
static bool add_in_proof(Collector *collector, uint32_t offset) {
  const EditorRequest *request = collector->request;
  DeclarationState *state = request->state;
  Span step = step_around(request, offset);
  if (step.end == 0 || follows_by(request, offset)) return false;
  add_binders(collector, step.start, offset);
  if (state->run) add_goal(collector, proof_goals_at(state->run, step.start, PRINT_WIDTH));
  return true;
}

Candidates candidates_at(const EditorRequest *request, uint32_t offset) {
  bool among_steps = is_in_proof(request, offset);
  Collector collector = {.request = request,
                         .takes_theorems =
                             among_steps || request->state->source->outline.kind == DECLARATION_AXIOMS};
  if (!among_steps) {
    add_binders(&collector, 0, offset);
    add_later_members(&collector, offset);
  } else if (!add_in_proof(&collector, offset)) {
    add_steps(&collector);
    return collector.found;
  }
  add_declared(&collector, &request->state->recorder.setting);
  add_built_in(&collector);
  add_keywords(&collector, among_steps);
  return collector.found;
}

Candidates candidates_declared(const EditorRequest *request, const Setting *setting) {
  Collector collector = {.request = request, .takes_theorems = true};
  add_declared(&collector, setting);
  return collector.found;
}

/* ---- Offering ---- */

static int compare_candidates(const void *left_entry, const void *right_entry) {
  const Candidate *left = left_entry;
  const Candidate *right = right_entry;
  if (left->distance != right->distance) return left->distance < right->distance ? -1 : 1;
  if (left->nearness != right->nearness) return left->nearness < right->nearness ? -1 : 1;
  int order = strcmp(left->name, right->name);
  return order ? order : (int)left->kind - (int)right->kind;
}

void candidates_rank(Candidates *candidates, int distance) {
  size_t kept = 0;
  for (size_t i = 0; i < candidates->count; i++)
    if (candidates->items[i].distance <= distance) candidates->items[kept++] = candidates->items[i];
  candidates->count = kept;
  if (kept > 1) qsort(candidates->items, kept, sizeof(Candidate), compare_candidates);
}

void offer_candidate(const EditorRequest *request, const Candidate *candidate) {
  Arena *keep = &request->reply->arena;
  const char *detail = candidate->entity
                           ? print_entity_sketch(&request->state->theory, candidate->entity, PRINT_WIDTH)
                           : candidate->detail;
  EditorOffer *offer = offer_add(request, candidate->name);
  offer->kind = candidate->kind;
  offer->detail = text_copy(keep, detail);
  offer->doc_comment = candidate->doc_comment;
  offer->home = candidate->home;
}

void offer_best(const EditorRequest *request, Candidates candidates, int distance) {
  candidates_rank(&candidates, distance);
  request->reply->offers.is_cut_short = candidates.count > OFFER_LIMIT;
  for (size_t i = 0; i < candidates.count && i < OFFER_LIMIT; i++)
    offer_candidate(request, &candidates.items[i]);
}
