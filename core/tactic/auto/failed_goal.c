/* failed_goal.c: the goal at which `auto` stopped, as its user would write it. The search has names of its
 * own, on which proofs may rely, so they are changed only here. */
#include "tactic/auto/failure.h"

#include "elab/known/hint.h"
#include "tactic/auto/falsity.h"
#include "tactic/auto/views.h"
#include "tactic/goal/formula.h"

#include <ctype.h>

/* ---- Folding ---- */

static bool has_predicate(Prover *prover, const Term *term) {
  Constants used = constants_of(prover, term);
  for (size_t i = 0; i < used.count; i++)
    if (is_users_assertion(prover, used.items[i])) return true;
  return false;
}

static bool same_branch(const Goal *goal, const Goal *other) {
  return (goal->conditioned ? goal->conditioned->entry : NULL) ==
         (other->conditioned ? other->conditioned->entry : NULL);
}

static bool is_running(Prover *prover, const Goal *goal) {
  return is_call(prover, goal_conclusion(prover, goal), KNOWN_weakest_pre, NULL);
}

/* The postcondition, unless more is to run there; or NULL. */
static const Term *final_postcondition(Prover *prover, const Goal *goal) {
  const Term *postcondition = is_running(prover, goal) ? wp_postcondition(mode_conclusion(goal)) : NULL;
  return postcondition && !mentions_known(prover, postcondition, KNOWN_weakest_pre) ? postcondition : NULL;
}

/* Adds `x = t`, if the goal introduces that and the search has since put `t` for `x`. */
static void note_substitution(Prover *prover, const Goal *goal, const Goal *last, Substitution *done) {
  const Term *sides[2];
  if (goal->introduced && term_is(goal->introduced->term, BUILTIN_EQUAL, sides) &&
      sides[0]->kind == TERM_VARIABLE && !goal_find_variable(last, sides[0]))
    VECTOR_PUSH(prover->arena, &done->terms,
                (TermBinding){sides[0], term_substitute(prover->kernel, done, sides[1])});
}

/* Within one branch, the rounds since the program returned differ only by simplifying and framing; and so do
 * the postconditions before that. The earliest has the predicates as the user wrote them. */
static void fold_predicates(Failure *failure) {
  Prover *prover = failure->prover;
  Kernel *kernel = prover->kernel;
  const Goal *last = failure->path.items[failure->path.count - 1];
  const Goal *running = NULL; /* The last goal with a program. */
  Substitution done = {0};
  for (size_t i = failure->path.count; i-- > 0 && is_call(prover, last->claim, KNOWN_entails, NULL);) {
    const Goal *goal = failure->path.items[i];
    note_substitution(prover, goal, last, &done);
    bool runs = is_running(prover, goal);
    if (!goal->starts_round && (running || !runs)) continue;
    if (runs && !running) running = goal;
    const Goal *base = running ? running : goal;
    const Term *claim =
        running ? with_postcondition(prover, running->claim, final_postcondition(prover, goal)) : goal->claim;
    bool is_news = !running || !term_equal(kernel, claim, running->claim);
    claim = term_substitute(kernel, &done, claim);
    if (!claim || !same_branch(goal, last) || !is_in_scope(prover, last, claim) ||
        !is_in_scope(prover, base, last->claim))
      return;
    if (!is_news || !has_predicate(prover, running ? wp_postcondition(claim->argument) : claim)) continue;
    failure->shown.claim = claim;
    failure->shown.labels = base->labels;
  }
}

/* ---- Leaving out ---- */

/* A specification bears only on a call of its program. */
static bool bears_on(Prover *prover, const Goal *goal, const Term *hypothesis, Terms variables) {
  Focus focus;
  if (!is_specification(prover, hypothesis))
    return variables.count == 0 || mentions_any_variable(prover->kernel, hypothesis, variables);
  return focus_program(prover, goal, &focus) &&
         specified_callee(prover, hypothesis) ==
             hint_program_head(prover->theory, focus.levels.items[call_level(prover, &focus)].expression);
}

static void leave_out_unrelated(Failure *failure) {
  Prover *prover = failure->prover;
  Goal *goal = &failure->shown;
  Facts facts = goal->facts;
  bool *is_kept = ARENA_ARRAY(prover->arena, bool, facts.count);
  bool is_pure = !is_about_assertions(prover, failure->path.items[0]->claim);
  Terms variables = {0};
  term_collect_variables(prover->kernel, goal->claim, &variables);
  bool keeps_facts = is_pure || variables.count == 0; /* Of a closed claim, any may give a contradiction. */
  for (size_t round = 0; round < RELEVANCE_ROUNDS; round++)
    for (size_t i = facts.count; i-- > 0;) {
      const Fact *fact = facts.items[i];
      if (is_kept[i] || !fact->theorem ||
          !bears_on(prover, goal, fact->term, keeps_facts ? (Terms){0} : variables))
        continue;
      is_kept[i] = true;
      term_collect_variables(prover->kernel, fact->term, &variables);
    }
  for (const Conditioned *conditioned = goal->conditioned; conditioned; conditioned = conditioned->outer) {
    term_collect_variables(prover->kernel, conditioned->value, &variables);
    term_collect_variables(prover->kernel, conditioned->distribution, &variables);
  }
  goal->facts = (Facts){0};
  for (size_t i = 0; i < facts.count; i++)
    if (is_kept[i] || (!facts.items[i]->theorem &&
                       (is_pure || mentions_any_variable(prover->kernel, facts.items[i]->term, variables))))
      VECTOR_PUSH(prover->arena, &goal->facts, facts.items[i]);
    else
      prover->left_out += facts.items[i]->theorem != NULL;
}

/* ---- Naming ---- */

/* `names` has all that are taken. Only a letter or a numbered name changes, as no sentence has such a word.
 */
static void propose(Failure *failure, Goal *names, const Term *variable, const char *name) {
  Prover *prover = failure->prover;
  if (!name || !isalpha((unsigned char)*name) || !goal_find_variable(&failure->shown, variable) ||
      goal_find_variable(failure->path.items[0], variable) || text_equal(name, variable->name) ||
      (variable->name[1] && !isdigit((unsigned char)variable->name[strlen(variable->name) - 1])))
    return;
  const Term *other = term_variable(prover->kernel, goal_fresh_name(prover, names, name), variable->type);
  VECTOR_PUSH(prover->arena, &failure->renaming.terms, (TermBinding){variable, other});
  VECTOR_PUSH(prover->arena, &names->facts, ARENA_MAKE(prover->arena, Fact, other->name, other, NULL));
}

/* The first branch of a `match` that is for this value and makes use of a name, or NULL. */
static const Term *written_branch(Prover *prover, const Term *term, const Term *value) {
  budget_spend(prover->arena->budget, 1);
  if (term->kind == TERM_LAMBDA) return written_branch(prover, term->body, value);
  if (term->kind != TERM_APPLY) return NULL;
  if (analysed_subject(term) && type_equal(analysed_subject(term)->type, value->type)) {
    const Term *branch = term_arguments(prover->kernel, term).items[1 + constructor_of(value)->index];
    const Term *body = branch;
    while (body->kind == TERM_LAMBDA) body = body->body;
    if (body->loose) return branch;
  }
  const Term *found = written_branch(prover, term->function, value);
  return found ? found : written_branch(prover, term->argument, value);
}

/* As the user's definitions do where they take such a value apart. */
static void name_fields(Failure *failure, Goal *names, const Term *equation) {
  const Term *value = right_operand(equation);
  const Term *branch = NULL;
  for (size_t i = 0; !branch && i < failure->definitions.count; i++)
    branch = written_branch(failure->prover, failure->definitions.items[i]->body, value);
  Terms fields = term_arguments(failure->prover->kernel, value);
  for (size_t i = 0; branch && i < fields.count; i++) {
    const Term *field = fields.items[i];
    /* The user may have written the equation, and its variables. */
    if (field->kind == TERM_VARIABLE &&
        *field->name == *field_name(failure->prover, left_operand(equation), field->type))
      propose(failure, names, field, branch->name);
    branch = branch->kind == TERM_LAMBDA ? branch->body : NULL;
  }
}

/* `b` for the value of `B`, and otherwise what the `cond` calls it. */
static const char *value_name(Prover *prover, const Conditioned *conditioned) {
  const Term *variable = conditioned->variable;
  if (!variable || variable->kind != TERM_VARIABLE)
    return mode_first(conditioned->entry->goal)->argument->name;
  return text_format(prover->arena, "%c%s", tolower((unsigned char)*variable->name), variable->name + 1);
}

/* Whether the goal's program is about to allocate a cell to which no `let` gives a name. */
static bool allocates_unnamed(Prover *prover, const Goal *goal) {
  Focus focus;
  return goal && focus_program(prover, goal, &focus) &&
         is_call(prover, focus_redex(&focus), KNOWN_ERef, NULL) &&
         (focus.levels.count == 1 ||
          !is_call(prover, focus.levels.items[focus.levels.count - 2].expression, KNOWN_ELet, NULL));
}

static const Conditioned *renamed_conditioning(const Failure *failure, const Conditioned *old) {
  Kernel *kernel = failure->prover->kernel;
  if (!old) return NULL;
  Conditioned new = {term_substitute(kernel, &failure->renaming, old->variable),
                     term_substitute(kernel, &failure->renaming, old->value),
                     term_substitute(kernel, &failure->renaming, old->distribution),
                     renamed_conditioning(failure, old->outer), old->entry};
  return arena_copy(kernel->arena, &new, sizeof new);
}

static void rename_variables(Failure *failure) {
  Prover *prover = failure->prover;
  Goal *shown = &failure->shown;
  Goal names = {.labels = shown->labels};
  VECTOR_APPEND(prover->arena, &names.facts, failure->path.items[0]->facts);
  VECTOR_APPEND(prover->arena, &names.facts, shown->facts);
  const Goal *running = NULL; /* The last goal whose program took a step by a specification. */
  for (size_t i = 1; i < failure->path.count; i++) {
    const Goal *goal = failure->path.items[i];
    const Goal *parent = failure->path.items[i - 1];
    const Term *added = goal->facts.count > parent->facts.count ? goal_newest(goal)->term : NULL;
    if (is_running(prover, parent) && !is_running(prover, goal) &&
        is_call(prover, goal->claim, KNOWN_entails, NULL))
      running = parent;
    if (!added) continue;
    if (term_is(added, BUILTIN_EQUAL, NULL) && constructor_of(added->argument))
      name_fields(failure, &names, added);
    else if (goal->conditioned && goal->conditioned->value == added)
      propose(failure, &names, added, value_name(prover, goal->conditioned));
    else if (goal_find_variable(shown, added) && allocates_unnamed(prover, running))
      propose(failure, &names, added, "New");
  }
  Facts facts = shown->facts;
  shown->facts = (Facts){0};
  for (size_t i = 0; i < facts.count; i++) {
    Fact fact = *facts.items[i];
    fact.term = term_substitute(prover->kernel, &failure->renaming, fact.term);
    if (!fact.theorem) fact.name = fact.term->name;
    VECTOR_PUSH(prover->arena, &shown->facts, arena_copy(prover->arena, &fact, sizeof fact));
  }
  shown->claim = term_substitute(prover->kernel, &failure->renaming, shown->claim);
  shown->conditioned = renamed_conditioning(failure, shown->conditioned);
}

const Goal *show_failed_goal(Failure *failure) {
  failure->shown = *failure->path.items[failure->path.count - 1];
  fold_predicates(failure);
  leave_out_unrelated(failure);
  rename_variables(failure);
  return failure->prover->failed_goal = arena_copy(failure->prover->arena, &failure->shown, sizeof(Goal));
}

const char *renamed_text(const Failure *failure, const char *text) {
  TextBuilder renamed = {.arena = failure->prover->arena};
  for (size_t length = 0; *text; text += length) {
    for (length = 0; isalnum((unsigned char)text[length]) || (text[length] && strchr("_'", text[length]));)
      length++;
    const char *word = text_from_bytes(renamed.arena, text, length += length == 0);
    size_t i = 0;
    while (i < failure->renaming.terms.count &&
           !text_equal(failure->renaming.terms.items[i].variable->name, word))
      i++;
    text_append(&renamed,
                i < failure->renaming.terms.count ? failure->renaming.terms.items[i].value->name : word);
  }
  return text_built(&renamed);
}
