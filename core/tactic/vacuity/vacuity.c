/* vacuity.c: collecting what a statement assumes. The term is walked beside its syntax, which gives the
 * spans; where the two part, as inside a definition, the last node stands for all that is below it. */
#include "tactic/vacuity/vacuity.h"

#include "syntax/tree.h"
#include "tactic/auto/search.h"
#include "tactic/auto/views.h"
#include "tactic/goal/rewrite.h"
#include "tactic/vacuity/parts.h"

/* ---- The quick test ---- */

static bool is_users_predicate(Prover *prover, const Constant *constant) {
  return (is_users_assertion(prover, constant) || type_is(users_result_type(prover, constant), TYPE_BOOL)) &&
         !constant->is_recursive;
}

static bool has_premise(Prover *prover, const Term *term, int unfoldings) {
  const Term *parts[2];
  budget_spend(prover->arena->budget, 1);
  if (term->kind == TERM_LAMBDA) return has_premise(prover, term->body, unfoldings);
  if (term->kind == TERM_CONSTANT)
    return unfoldings < STATEMENT_UNFOLDINGS && is_users_predicate(prover, term->constant) &&
           has_premise(prover, term->constant->body, unfoldings + 1);
  if (term->kind != TERM_APPLY || known_type_is(prover->theory, term->type, KNOWN_TYPE_expr)) return false;
  if (term_is(term, BUILTIN_IMPLIES, NULL) || is_call(prover, term, KNOWN_wand, NULL) ||
      is_call(prover, term, KNOWN_impl, NULL) ||
      (is_call(prover, term, KNOWN_entails, parts) && !is_emp(prover, parts[0])))
    return true;
  return has_premise(prover, term->function, unfoldings) || has_premise(prover, term->argument, unfoldings);
}

typedef struct Inquiry {
  Prover prover;
  const Entity *claim;
  const Member *member;
  bool is_possible;
} Inquiry;

static void look_for_premise(void *context) {
  Inquiry *inquiry = context;
  inquiry->is_possible = has_premise(&inquiry->prover, entity_statement(inquiry->claim), 0);
}

/* A library file defines the connectives that the search takes for granted. */
bool vacuity_is_possible(Theory *theory, const Entity *claim) {
  if (theory->scope->is_library || !entity_statement(claim)) return false;
  Inquiry inquiry = {.prover = prover_create(theory, NULL), .claim = claim};
  return !budget_attempt(theory->kernel->arena->budget, STATEMENT_WORK, look_for_premise, &inquiry) ||
         inquiry.is_possible;
}

/* ---- The walk ---- */

/* Passed by value: each branch of a conjunction adds to its own copy. */
typedef struct Walk {
  Prover *prover;
  const Node *node;
  size_t binders_taken; /* Of a `forall` node. */
  Premises premises;
  size_t checked; /* So many of the premises have been looked at together. */
  Terms untyped;
  int unfoldings;
  bool is_range;
} Walk;

static bool examine(Walk walk, const Term *claim);

/* Branches share the room in their vectors, which is safe because one ends before the next starts. */
static Walk branch_of(Walk walk, const Node *node) {
  walk.node = node;
  walk.binders_taken = 0;
  return walk;
}

static const Node *operand(const Node *node, TokenKind symbol, size_t index) {
  return node->kind == NODE_BINARY && node->symbol == symbol ? node->children[index] : node;
}

static const Term *open_binder(Walk *walk, const Term *predicate, const Node *binder) {
  const Term *variable = NULL;
  const Term *body = term_open(walk->prover->kernel, predicate, &variable);
  if (binder && binder->kind == NODE_NAME) VECTOR_PUSH(walk->prover->arena, &walk->untyped, variable);
  return body;
}

static const Term *open_forall(Walk *walk, const Term *predicate) {
  const Node *node = walk->node;
  if (node->kind != NODE_FORALL) return open_binder(walk, predicate, NULL);
  const Node *binder = node->children[walk->binders_taken++];
  if (walk->binders_taken + 1 == node->count) *walk = branch_of(*walk, node_last(node));
  return open_binder(walk, predicate, binder);
}

/* A hypothesis may say `|- P` through a definition. */
static const Term *with_entailment_shown(Prover *prover, const Term *term) {
  const Constant *head = head_constant(term);
  if (is_assertion(prover, term) || !is_users_predicate(prover, head) ||
      !mentions_known(prover, head->body, KNOWN_entails))
    return term;
  const Term *body = right_side(convert_unfold(prover, term));
  return body ? body : term;
}

static void assume(Walk *walk, const Term *term, const Node *node, const char *name) {
  const Term *parts[2];
  term = with_entailment_shown(walk->prover, term);
  if (is_call(walk->prover, term, KNOWN_sep, parts)) {
    for (size_t i = 0; i < 2; i++) assume(walk, parts[i], operand(node, TOKEN_SEP, i), NULL);
  } else if (term_is(term, BUILTIN_AND, parts) && mentions_known(walk->prover, term, KNOWN_entails)) {
    for (size_t i = 0; i < 2; i++) assume(walk, parts[i], operand(node, TOKEN_WEDGE, i), NULL);
  } else if (!is_emp(walk->prover, term)) {
    VECTOR_PUSH(walk->prover->arena, &walk->premises, (Premise){term, node->span, name});
  }
}

/* Takes the left side of `->`, `-*` or `|-`, and gives the right one. NULL if `claim` has none of those. */
static const Term *take_premise(Walk *walk, const Term *claim) {
  Prover *prover = walk->prover;
  const Node *node = walk->node;
  const Term *parts[2];
  TokenKind symbol = TOKEN_ARROW;
  if (is_call(prover, claim, KNOWN_entails, parts)) {
    symbol = TOKEN_ENTAILS;
  } else if (is_call(prover, claim, KNOWN_wand, parts)) {
    symbol = TOKEN_WAND;
  } else if (is_call(prover, claim, KNOWN_impl, parts)) {
    /* Only a fact can be set beside the rest with `**`. */
    if (!is_call(prover, parts[0], KNOWN_pure, NULL) && premises_assertion(prover, walk->premises))
      return NULL;
  } else if (!term_is(claim, BUILTIN_IMPLIES, parts)) {
    return NULL;
  }
  bool is_triple = symbol == TOKEN_ENTAILS && node->kind == NODE_TRIPLE;
  bool is_validity = symbol == TOKEN_ENTAILS && node->kind == NODE_UNARY && node->symbol == symbol;
  assume(walk, parts[0], is_triple ? node->children[0] : operand(node, symbol, 0), NULL);
  *walk = branch_of(*walk, is_triple || is_validity ? node_last(node) : operand(node, symbol, 1));
  return parts[1];
}

static const Term *at_any_arguments(Kernel *kernel, const Term *call) {
  if (call->kind != TERM_APPLY) return call;
  return term_apply(kernel, at_any_arguments(kernel, call->function),
                    term_variable(kernel, "x", call->argument->type));
}

/* The range of a `forall` in a definition may well be empty at some arguments, as in a base case. */
static const Term *unfold_predicate(Walk *walk, const Term *claim) {
  if (!is_users_predicate(walk->prover, head_constant(claim)) || walk->unfoldings++ >= STATEMENT_UNFOLDINGS)
    return NULL;
  const Term *body = right_side(convert_unfold(walk->prover, claim));
  if (!term_is(body, BUILTIN_FORALL, NULL)) return body;
  return right_side(convert_unfold(walk->prover, at_any_arguments(walk->prover->kernel, claim)));
}

/* `false`, or a proposition of which nothing is known: the point of the statement is the contradiction. */
static bool is_absurd(const Walk *walk, const Term *conclusion) {
  Prover *prover = walk->prover;
  const Term *inner = NULL;
  while (is_call(prover, conclusion, KNOWN_pure, &inner) || is_call(prover, conclusion, KNOWN_update, &inner))
    conclusion = inner;
  if (is_call(prover, conclusion, KNOWN_surely, &inner) && inner->kind == TERM_LAMBDA)
    conclusion = inner->body;
  const Term *sides[2];
  if (term_is(conclusion, BUILTIN_NOT, &inner))
    return term_is(inner, BUILTIN_TRUE, NULL) ||
           (term_is(inner, BUILTIN_EQUAL, sides) && term_equal(prover->kernel, sides[0], sides[1]));
  if (conclusion->kind != TERM_VARIABLE) return term_is(conclusion, BUILTIN_FALSE, NULL);
  for (size_t i = 0; i < walk->premises.count; i++)
    if (term_has_variable(prover->kernel, walk->premises.items[i].term, conclusion)) return false;
  return true;
}

/* Whether the statement may be meant to show that a variable is constant. */
static bool may_conclude_constancy(Prover *prover, const Term *conclusion) {
  return is_call(prover, conclusion, KNOWN_pure, NULL) ||
         is_call(prover, conclusion, KNOWN_there_exists, NULL) ||
         (mentions_known(prover, conclusion, KNOWN_Dirac) &&
          !mentions_known(prover, conclusion, KNOWN_weakest_pre)) ||
         (!is_assertion(prover, conclusion) && !mentions_known(prover, conclusion, KNOWN_entails));
}

/* What a hypothesis gives at any values of its variables that meet its own premises. */
static const Term *consequence_of(Prover *prover, const Term *hypothesis) {
  const Term *parts[2];
  while (term_is(hypothesis, BUILTIN_FORALL, parts) || term_is(hypothesis, BUILTIN_IMPLIES, parts))
    hypothesis =
        term_is(hypothesis, BUILTIN_IMPLIES, NULL) ? parts[1] : term_open(prover->kernel, parts[0], NULL);
  return hypothesis;
}

/* A program that has a triple returns, so no program has one with a false postcondition. */
static bool examine_specification(Prover *prover, Premise premise) {
  const Term *sides[2];
  const Term *parts[2];
  if (!is_call(prover, consequence_of(prover, premise.term), KNOWN_entails, sides) ||
      !is_call(prover, sides[1], KNOWN_weakest_pre, parts))
    return false;
  Premise result = premise;
  result.term = term_open(prover->kernel, parts[1], NULL);
  if (find_contradiction(prover, (Premises){&result, 1, 1}).count == 0) return false;
  report_false_postcondition(prover, premise);
  return true;
}

/* The `|- P` of a hypothesis such as `forall i. 0 <= i -> (|- P)`, which nobody means to fail at every `i`.
 */
static bool examine_instances(Prover *prover, Premise premise) {
  const Term *inner = consequence_of(prover, premise.term);
  if (inner == premise.term || !valid_assertion(prover, inner)) return false;
  Premises alone = {&(Premise){inner, premise.span, NULL}, 1, 1};
  if (find_contradiction(prover, alone).count == 0) return report_self_independence(prover, alone);
  report_contradiction(prover, (Contradiction){.premises = alone});
  return true;
}

static bool check_premises(Walk *walk, const Term *conclusion) {
  Prover *prover = walk->prover;
  if (walk->checked == walk->premises.count || is_absurd(walk, conclusion)) return false;
  walk->checked = walk->premises.count;
  Premises guilty = find_contradiction(prover, walk->premises);
  if (guilty.count == 0) {
    for (size_t i = 0; i < walk->premises.count; i++)
      if (examine_specification(prover, walk->premises.items[i])) return true;
    if (may_conclude_constancy(prover, conclusion)) return false;
    for (size_t i = 0; i < walk->premises.count; i++)
      if (examine_instances(prover, walk->premises.items[i])) return true;
    return report_self_independence(prover, walk->premises);
  }
  report_contradiction(prover, (Contradiction){guilty, walk->untyped, walk->is_range});
  return true;
}

/* ---- Claims inside others ---- */

/* The first `forall` below `node` whose first variable has this name. */
static const Node *find_forall(const Node *node, const char *name) {
  if (node->kind == NODE_FORALL) {
    const Node *binder = node->children[0];
    while (binder->kind == NODE_ASCRIPTION) binder = binder->children[0];
    if (binder->kind == NODE_NAME && name && text_equal(binder->text, name)) return node;
  }
  const Node *found = NULL;
  for (size_t i = 0; !found && i < node->count && (i == 0 || node->kind != NODE_CHAIN); i++)
    found = find_forall(node->children[i], name);
  return found;
}

/* A `forall` or an entailment inside a hypothesis or a conclusion is judged by its own premises alone. */
static bool examine_inside(Prover *prover, const Node *node, const Term *term) {
  const Term *predicate = NULL;
  if (!has_premise(prover, term, 0)) return false;
  if (term->kind == TERM_LAMBDA) return examine_inside(prover, node, term_open(prover->kernel, term, NULL));
  if (term_is(term, BUILTIN_FORALL, &predicate) || is_call(prover, term, KNOWN_for_all, &predicate)) {
    const Node *written = find_forall(node, predicate->name);
    return examine((Walk){.prover = prover, .node = written ? written : node, .is_range = true}, term);
  }
  if (is_call(prover, term, KNOWN_entails, NULL))
    return examine((Walk){.prover = prover, .node = node}, term);
  return term->kind == TERM_APPLY &&
         (examine_inside(prover, node, term->function) || examine_inside(prover, node, term->argument));
}

static bool examine_premises_inside(const Walk *walk, size_t first, const Node *node) {
  for (size_t i = first; i < walk->premises.count; i++)
    if (examine_inside(walk->prover, node, walk->premises.items[i].term)) return true;
  return false;
}

/* True once it has warned. */
static bool examine(Walk walk, const Term *claim) {
  Prover *prover = walk.prover;
  const Term *parts[2];
  if (!claim) return false;
  for (const Term *rest = claim; rest;) {
    claim = rest;
    const Node *node = walk.node;
    size_t before = walk.premises.count;
    if (term_is(claim, BUILTIN_FORALL, parts) || is_call(prover, claim, KNOWN_for_all, parts))
      rest = open_forall(&walk, parts[0]);
    else if (!(rest = take_premise(&walk, claim)))
      rest = unfold_predicate(&walk, claim);
    if (examine_premises_inside(&walk, before, node)) return true;
  }
  if (check_premises(&walk, claim)) return true;
  if (!term_is(claim, BUILTIN_AND, parts)) return examine_inside(prover, walk.node, claim);
  return examine(branch_of(walk, operand(walk.node, TOKEN_WEDGE, 0)), parts[0]) ||
         examine(branch_of(walk, operand(walk.node, TOKEN_WEDGE, 1)), parts[1]);
}

static void examine_statement(void *context) {
  Inquiry *inquiry = context;
  Walk walk = {.prover = &inquiry->prover, .node = inquiry->member->body};
  const Term *rest = entity_statement(inquiry->claim);
  const Term *parts[2];
  for (size_t i = 0; i < inquiry->claim->parameter_count; i++) {
    Parameter parameter = inquiry->claim->parameters[i];
    const Node *binder = inquiry->member->parameters.items[i];
    if (!term_is(rest, parameter.is_hypothesis ? BUILTIN_IMPLIES : BUILTIN_FORALL, parts)) return;
    if (!parameter.is_hypothesis) {
      rest = open_binder(&walk, parts[0], binder);
      continue;
    }
    assume(&walk, parts[0], node_last(binder), text_equal(parameter.name, "_") ? NULL : parameter.name);
    if (examine_inside(walk.prover, node_last(binder), parts[0])) return;
    rest = parts[1];
  }
  examine(walk, rest);
}

void vacuity_warn(Elaborator *elaborator, const Entity *claim, const Declaration *declaration) {
  if (!vacuity_is_possible(elaborator->theory, claim) || declaration->has_header_error) return;
  Inquiry inquiry = {.prover = prover_create(elaborator->theory, elaborator),
                     .claim = claim,
                     .member = &declaration->members.items[0]};
  Budget *budget = inquiry.prover.arena->budget;
  int64_t share = budget->work_left / 2;
  budget_attempt(budget, share < STATEMENT_WORK ? share : STATEMENT_WORK, examine_statement, &inquiry);
}
