/* names.c: which binder each name in a proof goes back to.
 * Steps replace and reorder facts freely, so what carries over from a goal to the next is a name. */
#include "tactic/proof/run.h"

/* Newest first. A name that a goal has lost stays here, so only those that it uses are looked up. */
typedef struct Origin {
  const char *name;
  BinderKind kind;
  Span binder;
  const struct Origin *older;
} Origin;

typedef struct Resolver {
  Prover *prover;
  const Declaration *declaration;
  Mentions *mentions;
  Map origins;   /* From goals. */
  Map mentioned; /* From offsets, to the first mention there. */
  ProofNames made_up;
} Resolver;

static const Origin *origin_add(Resolver *resolver, Origin origin) {
  return arena_copy(resolver->prover->arena, &origin, sizeof origin);
}

static const Origin *origin_find(const Origin *origins, const char *name) {
  while (origins && !text_equal(origins->name, name)) origins = origins->older;
  return origins;
}

static const size_t *mention_index(const Resolver *resolver, Span span) {
  return map_get(&resolver->mentioned, resolver, span.start);
}

static void file_mentions(Resolver *resolver) {
  Arena *arena = resolver->prover->arena;
  for (size_t i = resolver->mentions->count; i-- > 0;)
    map_put(arena, &resolver->mentioned, resolver, resolver->mentions->items[i].span.start,
            arena_copy(arena, &i, sizeof i));
}

static void describe(Resolver *resolver, Mention *mention, Goals goals, const char *name) {
  for (size_t i = 0; i < goals.count && !mention->term && !mention->hypothesis; i++) {
    const Fact *fact = goal_find(goals.items[i], name);
    if (fact && !fact->theorem)
      mention->term = fact->term;
    else
      mention->hypothesis = place_term(resolver->prover, goals.items[i], (Place){name});
  }
}

/* ---- One step ---- */

typedef struct Visit {
  const StepRecord *record;
  const Goal *goal;
  const Origin *before, *bound;
  Span word; /* The step's own name. */
} Visit;

/* A name that stands twice in one pattern, as in `(H | H)`, is one name. */
static void resolve_binder(Resolver *resolver, Visit *visit, Mention *mention, const char *name) {
  const Origin *twin = origin_find(visit->bound, name);
  if (twin)
    mention->binder = twin->binder;
  else
    visit->bound = origin_add(resolver, (Origin){name, BINDER_IN_PROOF, mention->span, visit->bound});
  describe(resolver, mention, visit->record->after, name);
}

static void resolve_use(const Visit *visit, Mention *mention, const char *name) {
  bool is_old = goal_uses_name(visit->goal, name);
  const Origin *origin = origin_find(is_old ? visit->before : visit->bound, name);
  if (!origin && mention->term && mention->term->kind != TERM_VARIABLE) return;
  mention->binder_kind = origin ? origin->kind : BINDER_MADE_UP;
  mention->binder = origin ? origin->binder : visit->word;
}

static void resolve_name(Resolver *resolver, Visit *visit, Span span, const char *name) {
  const size_t *index = mention_index(resolver, span);
  if (index) {
    Mention *mention = &resolver->mentions->items[*index];
    if (mention->binder_kind == BINDER_IN_PROOF)
      resolve_binder(resolver, visit, mention, name);
    else if (!mention->entity && !mention->binder_kind)
      resolve_use(visit, mention, name);
  } else if (visit->record->succeeded && goal_uses_name(visit->goal, name) && !text_is_step_keyword(name)) {
    Mention unrecorded = {.span = span};
    describe(resolver, &unrecorded, visit->record->before, name);
    resolve_use(visit, &unrecorded, name);
    VECTOR_PUSH(resolver->prover->arena, resolver->mentions, unrecorded);
  }
}

static const Origin *inherit(Resolver *resolver, const Visit *visit, const Origin *origins,
                             const char *name) {
  const Origin *bound = origin_find(visit->bound, name);
  if (bound) return origin_add(resolver, (Origin){name, bound->kind, bound->binder, origins});
  if (visit->goal && goal_uses_name(visit->goal, name)) return origins;
  VECTOR_PUSH(resolver->prover->arena, &resolver->made_up, name);
  return origin_add(resolver, (Origin){name, BINDER_MADE_UP, visit->word, origins});
}

/* Facts and labels mostly keep their order, so one pass finds those that the step left alone. */
static void pass_on(Resolver *resolver, const Visit *visit, const Goal *next) {
  if (map_get(&resolver->origins, next, 0)) return;
  const Origin *origins = visit->before;
  Facts old = visit->goal ? visit->goal->facts : (Facts){0};
  for (size_t i = 0, passed = 0; i < next->facts.count; i++) {
    size_t place = passed;
    while (place < old.count && old.items[place] != next->facts.items[i]) place++;
    if (place < old.count) passed = place + 1;
    if (place == old.count) origins = inherit(resolver, visit, origins, next->facts.items[i]->name);
  }
  Labels labels = visit->goal ? visit->goal->labels : (Labels){0};
  for (size_t i = next->labels.count; i-- > 0;) {
    const char *name = next->labels.items[i].name;
    size_t place = labels.count;
    while (place > 0 && labels.items[place - 1].name != name) place--;
    if (place > 0) labels.count = place - 1;
    if (place == 0 || origin_find(visit->bound, name)) origins = inherit(resolver, visit, origins, name);
  }
  map_put(resolver->prover->arena, &resolver->origins, next, 0, origins);
}

static void resolve_step(Resolver *resolver, const ProofItem *step, const StepRecord *record) {
  const Token *tokens = resolver->declaration->tokens.items;
  const Goal *goal = record->before.items[0];
  Visit visit = {record, goal, map_get(&resolver->origins, goal, 0), NULL, tokens[step->first_token].span};
  bool names_step = true;
  for (const Token *token = tokens + step->first_token; token < tokens + step->end_token; token++) {
    const char *name =
        text_from_bytes(resolver->prover->arena, resolver->declaration->text.bytes + token->span.start,
                        token->span.end - token->span.start);
    bool is_label = token[1].kind == TOKEN_ASSIGN && !mention_index(resolver, token->span);
    if (token->kind == TOKEN_NAME && !names_step && !is_label)
      resolve_name(resolver, &visit, token->span, name);
    names_step = text_equal(name, "by");
  }
  for (size_t i = 0; i < record->after.count; i++) pass_on(resolver, &visit, record->after.items[i]);
}

static void resolve_block(Resolver *resolver, const ProofRun *run, ProofBlock block) {
  for (size_t i = 0; i < block.count; i++) {
    const StepRecord *record = record_of(run, &block.items[i]);
    if (!record || record->before.count == 0) continue;
    if (block.items[i].is_bullet)
      resolve_block(resolver, run, block.items[i].block);
    else
      resolve_step(resolver, &block.items[i], record);
  }
}

static void resolve_parameters(Resolver *resolver, const Goal *first) {
  Visit visit = {.word = resolver->declaration->proof->keyword_span};
  const Nodes *parameters = &resolver->declaration->members.items[0].parameters;
  for (size_t i = 0; i < parameters->count; i++) {
    const Node *name = parameters->items[i];
    if (name->kind == NODE_ASCRIPTION) name = name->children[0];
    if (name->kind == NODE_NAME)
      visit.bound = origin_add(resolver, (Origin){name->text, BINDER_IN_PROOF, name->span, visit.bound});
  }
  pass_on(resolver, &visit, first);
}

ProofNames proof_resolve_names(ProofRun *run) {
  Resolver resolver = {
      .prover = &run->prover, .declaration = run->declaration, .mentions = run->prover.elaborator->mentions};
  if (run->first.count == 0) return resolver.made_up;
  file_mentions(&resolver);
  resolve_parameters(&resolver, run->first.items[0]);
  resolve_block(&resolver, run, run->declaration->proof->block);
  return resolver.made_up;
}
