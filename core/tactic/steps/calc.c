/* calc.c: chains of equalities, inequalities and entailments.
 *   calc a
 *     = b by step
 *     <= c
 * A link without `by` is left to `auto`, and becomes a goal if that fails. Each link has a step's work. */
#include "tactic/auto/search.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/formula.h"
#include "tactic/separation/frame.h"
#include "tactic/steps/step.h"
#include "tactic/wp/use_theorem.h"

typedef struct Chain {
  Terms terms;
  Theorems links;  /* One fewer. */
  Terms variables; /* That stand for the sides of comparisons. */
  Map laws;        /* By their hash: those on the variables that were tried, and what came of it. */
} Chain;

static bool is_relation(TokenKind kind) {
  return kind == TOKEN_EQUAL || kind == TOKEN_LESS || kind == TOKEN_AT_MOST || kind == TOKEN_GREATER ||
         kind == TOKEN_AT_LEAST || kind == TOKEN_IFF || kind == TOKEN_EQUIVALENT || kind == TOKEN_ENTAILS;
}

/* A link may have `_` for its left side. */
static bool starts_link(const StepReader *reader, size_t distance) {
  return is_relation(
      step_peek_ahead(reader, distance + (step_peek_ahead(reader, distance) == TOKEN_UNDERSCORE)));
}

/* The index of the next link that starts a line, or the end of the step. */
static size_t link_end(const StepReader *reader) {
  size_t distance = 1;
  while (reader->next + distance < reader->end &&
         !(step_starts_line(reader, reader->next + distance) && starts_link(reader, distance)))
    distance++;
  return reader->next + distance < reader->end ? reader->next + distance : reader->end;
}

/* Where the first term ends: at its relation, if a link starts on the same line. Only in a chain of
 * propositions can such a line be a term. */
static size_t first_term_end(const Step *step, const Type *expected) {
  StepReader ahead = step->reader;
  ahead.diagnostics = &(Diagnostics){.arena = ahead.arena}; /* The real reading reports. */
  size_t end = link_end(&ahead);
  const Node *line = step_read_term_before(&ahead, end);
  if (!line || line->kind != NODE_BINARY || line->parenthesized || !is_relation(line->symbol)) return end;
  bool may_be_term = !expected || type_is(expected, TYPE_BOOL) ||
                     (is_assertion(step->prover, step->goal->claim->argument) &&
                      line->symbol != TOKEN_ENTAILS && line->symbol != TOKEN_EQUIVALENT);
  if (may_be_term && !step_at_end(&ahead) && !step_at_word(&ahead, "by")) return end;
  while (ahead.declaration->tokens.items[end - 1].span.end > line->symbol_span.start) end--;
  return end;
}

/* That of the goal's two sides, if it relates two terms; or NULL. */
static const Type *side_type(const Term *claim) {
  Builtin builtin = builtin_of(claim);
  if (builtin == BUILTIN_AND || builtin == BUILTIN_OR || builtin == BUILTIN_IMPLIES) return NULL;
  return term_argument_count(claim) == 2 && head_constant(claim) ? claim->argument->type : NULL;
}

static const Term *relate(Prover *prover, TokenKind relation, const Term *left, const Term *right) {
  Kernel *kernel = prover->kernel;
  bool orders = relation == TOKEN_LESS || relation == TOKEN_AT_MOST || relation == TOKEN_GREATER ||
                relation == TOKEN_AT_LEAST;
  if (relation == TOKEN_ENTAILS) return KNOWN_CALL(prover->theory, KNOWN_entails, left, right);
  if (!orders) return term_binary(kernel, BUILTIN_EQUAL, left, right);
  Builtin order = relation == TOKEN_LESS || relation == TOKEN_GREATER ? BUILTIN_LESS : BUILTIN_AT_MOST;
  bool ascends = relation == TOKEN_LESS || relation == TOKEN_AT_MOST;
  return type_is_numeric(left->type)
             ? term_binary(kernel, order, ascends ? left : right, ascends ? right : left)
             : NULL;
}

/* From the next token to the end of the reader. */
static Span rest_span(const StepReader *reader) {
  return (Span){step_span(reader).start, reader->declaration->tokens.items[reader->end - 1].span.end};
}

static bool prove_link(Step *step, Goal *link) {
  link->labels = (Labels){0};
  if (!step_at_word(&step->reader, "by")) search_obligation(step->prover, link, NULL);
  return step_run_by(step, link) && step_expect_end(&step->reader);
}

/* Reads one link, and leaves `*last` at its right side. Returns the goal with the link as its newest fact. */
static Goal *read_link(Step *step, Goal *goal, const Term **last) {
  Prover *prover = step->prover;
  budget_refill(prover->arena->budget);
  if (starts_link(&step->reader, 0)) step_accept(&step->reader, TOKEN_UNDERSCORE);
  TokenKind relation = step_peek(&step->reader);
  size_t step_end = step->reader.end;
  if (!is_relation(relation))
    step_report_expected(&step->reader,
                         "an indented line that starts with `=`, `<`, `<=`, `<->`, `|-` or `-||-`");
  if (!is_relation(relation)) return NULL;
  step->reader.end = link_end(&step->reader);
  prover->failed_part = rest_span(&step->reader);
  step_accept(&step->reader, relation);
  const Term *next = step_elaborate(step, goal, step_read_term(&step->reader), (*last)->type, false);
  const Term *link = next ? relate(prover, relation, *last, next) : NULL;
  if (next && !link)
    prover_fail(prover, "`%s` does not relate terms such as %s", token_spelling(relation),
                prover_quote(prover, next));
  Goal *goals = goal_cut(prover, goal, link);
  if (!goals || !prove_link(step, &goals[0])) return NULL;
  prover->failed_part = (Span){0};
  prover->failed_goal = NULL;
  step->reader.end = step_end;
  *last = next;
  return goal_assume(prover, &goals[1], NULL);
}

static const Theorem *as_entailment(Prover *prover, const Theorem *link) {
  return term_is(theorem_conclusion(link), BUILTIN_EQUAL, NULL) ? entails_of_equation(prover, link) : link;
}

static const Term *variable_for(Kernel *kernel, Chain *chain, const Term *side, Substitution *sides) {
  size_t index = 0;
  while (index < sides->terms.count && !term_equal(kernel, sides->terms.items[index].value, side)) index++;
  if (index == chain->variables.count) VECTOR_PUSH(kernel->arena, &chain->variables, NULL);
  const Term **variable = &chain->variables.items[index];
  if (!*variable || !type_equal((*variable)->type, side->type))
    *variable = term_variable(kernel, "x", side->type);
  if (index == sides->terms.count) VECTOR_PUSH(kernel->arena, &sides->terms, (TermBinding){*variable, side});
  return *variable;
}

/* A comparison, or its negation, with a variable for each side; NULL for any other term. */
static const Term *with_sides_hidden(Kernel *kernel, Chain *chain, const Term *term, Substitution *sides) {
  if (term_is(term, BUILTIN_NOT, NULL))
    return term_unary(kernel, BUILTIN_NOT, with_sides_hidden(kernel, chain, term->argument, sides));
  if (!term || !is_comparison(term)) return NULL;
  const Term *left = variable_for(kernel, chain, left_operand(term), sides);
  return term_apply_all(kernel, term_head(term),
                        TERMS(left, variable_for(kernel, chain, term->argument, sides)));
}

/* prove_quickly, but running out of work is reported as that, and not as a fault in the chain. */
static const Theorem *decide(Prover *prover, const Goal *goal, const Term *claim) {
  Budget *budget = prover->arena->budget;
  budget->stop = BUDGET_FINISHED;
  const Theorem *proof = prove_quickly(prover, goal, NULL, claim);
  if (!proof && budget->stop != BUDGET_FINISHED) budget_stop(budget, budget->stop);
  return proof;
}

/* `claim`, from comparisons alone. Their sides are hidden from arithmetic, which would rewrite them. */
static const Theorem *by_order(Prover *prover, Chain *chain, size_t count, const Theorem *const *comparisons,
                               const Term *claim) {
  Kernel *kernel = prover->kernel;
  Substitution sides = {0};
  const Term *law = with_sides_hidden(kernel, chain, claim, &sides);
  for (size_t i = count; i-- > 0;)
    law = term_binary(kernel, BUILTIN_IMPLIES,
                      with_sides_hidden(kernel, chain, theorem_conclusion(comparisons[i]), &sides), law);
  if (law && map_add(kernel->arena, &chain->laws, kernel, law->hash))
    map_put(kernel->arena, &chain->laws, chain, law->hash, decide(prover, NULL, law));
  const Theorem *proof = law ? map_get(&chain->laws, chain, law->hash) : NULL;
  return derive_mp(kernel, theorem_instantiate(kernel, &sides, proof), count, comparisons);
}

/* The strongest order between the first term and `end` that two links give; or NULL. */
static const Theorem *join_comparisons(Prover *prover, Chain *chain, const Theorem *first,
                                       const Theorem *second, const Term *end) {
  const TokenKind relations[] = {TOKEN_LESS, TOKEN_GREATER, TOKEN_AT_MOST, TOKEN_AT_LEAST};
  const Theorem *whole = NULL;
  for (size_t i = 0; !whole && i < ARRAY_LENGTH(relations); i++)
    whole = by_order(prover, chain, THEOREMS(first, second),
                     relate(prover, relations[i], chain->terms.items[0], end));
  return whole;
}

/* The first term related to the last; NULL if the links point both ways. */
static const Theorem *join_links(Prover *prover, Chain *chain) {
  const Theorem *whole = chain->links.items[0];
  for (size_t i = 1; whole && i < chain->links.count; i++) {
    const Theorem *link = chain->links.items[i];
    const Theorem *equation = theorem_trans(prover->kernel, whole, link);
    if (equation)
      whole = equation;
    else if (type_is_numeric(chain->terms.items[0]->type))
      whole = join_comparisons(prover, chain, whole, link, chain->terms.items[i + 1]);
    else
      whole = entails_then(prover, as_entailment(prover, whole), as_entailment(prover, link));
  }
  return whole;
}

static bool conclude(Prover *prover, Goal *goal, Chain *chain) {
  budget_refill(prover->arena->budget);
  const Theorem *whole = join_links(prover, chain);
  if (whole && goal_close(prover, goal, by_order(prover, chain, THEOREMS(whole), goal->claim))) return true;
  if (whole && apply_citation(prover, goal, &(Citation){.name = "calc", .theorem = whole})) {
    Goals left = goal_leaves(prover, goal);
    if (left.count == 1 && left.items[0]->labels.count)
      frame_conclusion(prover, left.items[0], (FrameOptions){0}, NULL);
    return true;
  }
  for (size_t i = 0; i < chain->links.count; i++) goal = goal_note(prover, goal, NULL, chain->links.items[i]);
  if (goal && goal_close(prover, goal, decide(prover, goal, goal->claim))) return true;
  if (!whole) return prover_fail(prover, "the chain does not give the goal: its links point both ways");
  return prover_fail(prover, "the chain does not give the goal: it shows %s",
                     prover_quote(prover, theorem_conclusion(whole)));
}

bool step_calc(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  const Type *expected = side_type(goal->claim);
  const Node *first = step_read_term_before(&step->reader, first_term_end(step, expected));
  const Term *last = step_elaborate(step, goal, first, expected, false);
  Chain chain = {0};
  if (!last) return false;
  VECTOR_PUSH(prover->arena, &chain.terms, last);
  do {
    goal = read_link(step, goal, &last);
    if (!goal) return false;
    VECTOR_PUSH(prover->arena, &chain.terms, last);
    VECTOR_PUSH(prover->arena, &chain.links, goal_newest(goal)->theorem);
    goal = goal_forget(prover, goal, goal_newest(goal));
  } while (!step_at_end(&step->reader));
  return conclude(prover, goal, &chain);
}
