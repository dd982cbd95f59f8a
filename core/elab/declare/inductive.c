/* inductive.c: `@inductive def`. Reads the rules, and checks that they have a least fixed point. */
#include "elab/declare/declarer.h"

#include "elab/declare/least_fixed_point.h"
#include "elab/known/inductive.h"
#include "elab/known/open_rule.h"

typedef struct Rule {
  const ConstructorSyntax *syntax;
  size_t member;
  Statement statement;
} Rule;

typedef struct Group {
  Declarer *declarer;
  Inference *inference;
  size_t count;
  const Member *members;
  Signature *signatures;
  VECTOR(Rule) rules;
  RuleSet set; /* Its parameters are those of the first member. */
} Group;

/* ---- Reading ---- */

static void check_result(Inference *inference, const Member *member, PreType *result) {
  while (pretype_is_function(result)) result = pretype_resolve(result)->arguments[1];
  if (member->type && !pretype_unify(inference, result, pretype_basic(inference, TYPE_BOOL)))
    inference_fail(
        inference, "bad-definition", member->type->span,
        "the type of an inductive predicate ends in `bool`, as in `int -> bool`; this one ends in %s",
        pretype_describe(inference, result));
}

static void share_parameters(const Group *group, size_t member) {
  size_t count = group->members[0].parameters.count;
  bool is_same = group->members[member].parameters.count == count;
  for (size_t i = 0; is_same && i < count; i++)
    is_same = pretype_unify(group->inference, group->signatures[0].parameters[i]->type,
                            group->signatures[member].parameters[i]->type);
  if (!is_same)
    inference_fail(group->inference, "bad-definition", group->members[member].name->span,
                   "predicates that `and` joins must have the same parameters");
}

static void read_rules(Group *group, size_t index) {
  Inference *inference = group->inference;
  const Member *member = &group->members[index];
  size_t outer = inference->in_scope.count;
  for (size_t i = 0; i < member->parameters.count; i++)
    variable_enter(inference, group->signatures[index].parameters[i]);
  for (size_t i = 0; i < member->constructors.count; i++) {
    const ConstructorSyntax *syntax = &member->constructors.items[i];
    Rule rule = {syntax, index, statement_read(inference, &syntax->fields, syntax->conclusion)};
    VECTOR_PUSH(inference->arena, &group->rules, rule);
    variables_leave(inference, outer + member->parameters.count);
  }
  variables_leave(inference, outer);
}

static bool read_group(Group *group) {
  Inference *inference = group->inference;
  for (size_t i = 0; i < group->count; i++) {
    group->signatures[i] = signature_read(inference, &group->members[i]);
    check_result(inference, &group->members[i], group->signatures[i].result);
    share_parameters(group, i);
  }
  for (size_t i = 0; i < group->count; i++) variable_enter(inference, group->signatures[i].self);
  for (size_t i = 0; i < group->count; i++) read_rules(group, i);
  return inference_solve(inference);
}

/* ---- Checking ---- */

/* The uses of the group's members in one rule. */
typedef struct Checker {
  const Group *group;
  const Rule *rule;
  Terms parameters;
} Checker;

static bool is_member(const Group *group, const Term *term) {
  for (size_t i = 0; i < group->count; i++)
    if (term_equal(group->inference->kernel, group->set.selves.items[i], term)) return true;
  return false;
}

static const Term *first_use(const Group *group, const Term *term) {
  budget_descend(group->inference->arena->budget);
  const Term *use = term->kind == TERM_VARIABLE && is_member(group, term) ? term : NULL;
  if (term->newest && term->kind == TERM_LAMBDA) use = first_use(group, term->body);
  if (term->newest && term->kind == TERM_APPLY && !(use = first_use(group, term->function)))
    use = first_use(group, term->argument);
  budget_ascend(group->inference->arena->budget);
  return use;
}

static Span span_of_use(const Checker *checker, const Term *use) {
  const PreTerm *written = find_recursive_call(checker->group->inference, use);
  return written ? written->span : checker->rule->syntax->name->span;
}

static void forbid_members(const Checker *checker, const Term *term, const char *place) {
  const Term *use = first_use(checker->group, term);
  if (use)
    inference_fail(checker->group->inference, "bad-definition", span_of_use(checker, use),
                   "`%s` stands %s, but a premise may use it only positively: under `forall`, `exists`, "
                   "`/\\`, `\\/` and the right of `->`",
                   use->name, place);
}

static void check_call(const Checker *checker, const Term *call) {
  Inference *inference = checker->group->inference;
  Terms arguments = term_arguments(inference->kernel, call);
  for (size_t i = 0; i < checker->parameters.count; i++)
    if (!term_equal(inference->kernel, arguments.items[i], checker->parameters.items[i]))
      inference_fail(inference, "bad-definition", span_of_use(checker, call),
                     "`%s` is a parameter, so every rule must pass it to `%s` unchanged; the type of an "
                     "argument that varies goes after the colon, as in `def even : int -> bool`",
                     checker->parameters.items[i]->name, term_head(call)->name);
  for (size_t i = 0; i < arguments.count; i++) forbid_members(checker, arguments.items[i], "in an argument");
}

static const char *place_inside(const Term *term) {
  const Term *head = term_head(term);
  if (term_is(term, BUILTIN_NOT, NULL)) return "under `not`";
  if (term_is(term, BUILTIN_EQUAL, NULL)) return "in an `=` or a `<->`";
  return head->kind == TERM_CONSTANT && head->constant->kind == CONSTANT_CASES ? "in an `if` or a `match`"
                                                                               : "in an argument";
}

static void check_premise(const Checker *checker, const Term *premise) {
  Kernel *kernel = checker->group->inference->kernel;
  const Term *parts[2];
  budget_descend(kernel->arena->budget);
  if (term_is(premise, BUILTIN_FORALL, parts) || term_is(premise, BUILTIN_EXISTS, parts)) {
    check_premise(checker, term_apply(kernel, parts[0], term_fresh_argument(kernel, parts[0], "x")));
  } else if (term_is(premise, BUILTIN_AND, parts) || term_is(premise, BUILTIN_OR, parts)) {
    check_premise(checker, parts[0]);
    check_premise(checker, parts[1]);
  } else if (term_is(premise, BUILTIN_IMPLIES, parts)) {
    forbid_members(checker, parts[0], "left of `->`");
    check_premise(checker, parts[1]);
  } else if (is_member(checker->group, term_head(premise))) {
    check_call(checker, premise);
  } else {
    forbid_members(checker, premise, place_inside(premise));
  }
  budget_ascend(kernel->arena->budget);
}

static void check_rule(const Checker *checker, const Term *statement) {
  Inference *inference = checker->group->inference;
  OpenRule rule = open_rule(inference->kernel, statement);
  const Term *self = checker->group->set.selves.items[checker->rule->member];
  for (size_t i = 0; i < rule.binders.count; i++)
    if (rule.binders.items[i].is_premise) check_premise(checker, rule.binders.items[i].term);
  if (term_equal(inference->kernel, term_head(rule.conclusion), self))
    check_call(checker, rule.conclusion);
  else
    inference_fail(inference, "bad-definition", checker->rule->syntax->conclusion->span,
                   "a rule of `%s` must conclude `%s …`; its conditions go before that, each with `->` or as "
                   "a binder `(name : fact)`",
                   self->name, self->name);
}

/* ---- Building ---- */

static Terms build_parameters(const Group *group, size_t member) {
  Terms parameters = {0};
  for (size_t i = 0; i < group->members[member].parameters.count; i++)
    VECTOR_PUSH(group->inference->arena, &parameters,
                build_variable(group->inference, group->signatures[member].parameters[i]));
  return parameters;
}

static bool build_members(Group *group) {
  Inference *inference = group->inference;
  RuleSet *set = &group->set;
  for (size_t i = 0; i < group->count; i++)
    VECTOR_PUSH(inference->arena, &set->selves, build_variable(inference, group->signatures[i].self));
  set->parameters = build_parameters(group, 0);
  for (size_t i = 0; i < group->count && !inference->failed; i++) {
    const Term *member =
        term_apply_all(inference->kernel, set->selves.items[i], set->parameters.count, set->parameters.items);
    const char *name = text_format(inference->arena, "P_%s", set->selves.items[i]->name);
    VECTOR_PUSH(inference->arena, &set->predicates, term_variable(inference->kernel, name, member->type));
  }
  return !inference->failed;
}

/* The rule in terms of the group's parameters and predicates. */
static const Term *about_predicates(const Checker *checker, const Term *statement) {
  const RuleSet *set = &checker->group->set;
  Kernel *kernel = checker->group->inference->kernel;
  Substitution values = {0};
  for (size_t i = 0; i < checker->parameters.count; i++)
    VECTOR_PUSH(kernel->arena, &values.terms,
                (TermBinding){checker->parameters.items[i], set->parameters.items[i]});
  for (size_t i = 0; i < set->selves.count; i++) {
    const Term *value = set->predicates.items[i];
    for (size_t j = set->parameters.count; j-- > 0;)
      value = term_lambda(kernel, set->parameters.items[j], value);
    VECTOR_PUSH(kernel->arena, &values.terms, (TermBinding){set->selves.items[i], value});
  }
  return term_substitute(kernel, &values, statement);
}

static bool build_rules(Group *group) {
  Inference *inference = group->inference;
  for (size_t i = 0; i < group->rules.count && !inference->failed; i++) {
    const Rule *rule = &group->rules.items[i];
    Checker checker = {group, rule, build_parameters(group, rule->member)};
    const Term *statement = statement_build(inference, &rule->statement);
    if (!statement) return false;
    check_rule(&checker, statement);
    VECTOR_PUSH(inference->arena, &group->set.rules, about_predicates(&checker, statement));
  }
  return !inference->failed;
}

/* ---- Declaring ---- */

static void add_variables(Arena *keep, Parameters *binders, Terms variables) {
  for (size_t i = 0; i < variables.count; i++)
    VECTOR_PUSH(keep, binders, (Parameter){text_copy(keep, variables.items[i]->name), false});
}

static Entity *declare_derived(Declarer *declarer, const char *name, Span span, const Theorem *theorem,
                               Parameters binders) {
  Entity *entity = declare(declarer, ENTITY_THEOREM, name, span);
  entity->theorem = theorem;
  entity->parameter_count = binders.count;
  entity->parameters = binders.items;
  return entity;
}

static void declare_rule(const Group *group, const Rule *rule, const Theorem *theorem) {
  Declarer *declarer = group->declarer;
  const Node *name = rule->syntax->name;
  Parameters binders = {0};
  add_variables(declarer->keeper.arena, &binders, group->set.parameters);
  statement_add_binders(declarer->keeper.arena, &rule->statement, &binders);
  Entity *entity = declare_derived(declarer, name->text, name->span, theorem, binders);
  file_as_hint(declarer, entity, theorem_conclusion(theorem));
  mention_entity(group->inference->elaborator, name->span, entity);
}

/* `induction` proves nothing about the other members of a group, so their principles can be cited too. */
static void declare_principles(const Group *group, const FixedPoint *fixed_point) {
  Declarer *declarer = group->declarer;
  Arena *keep = declarer->keeper.arena;
  Parameters binders = {0};
  add_variables(keep, &binders, group->set.parameters);
  add_variables(keep, &binders, group->set.predicates);
  for (size_t i = 0; i < group->rules.count; i++)
    VECTOR_PUSH(keep, &binders, (Parameter){text_copy(keep, group->rules.items[i].syntax->name->text), true});
  for (size_t i = 0; i < group->count; i++) {
    const Node *name = group->members[i].name;
    const Theorem *principle = fixed_point->principles.items[i];
    Entity *entity =
        declare_derived(declarer, principle_name(group->inference->arena, fixed_point->constants[i]),
                        name->span, principle, binders);
    entity->constant = fixed_point->constants[i];
    entity->is_internal = true;
    if (group->count > 1)
      declare_derived(declarer, text_format(group->inference->arena, "%s_induction", name->text), name->span,
                      principle, binders);
  }
}

static void declare_group(const Group *group, const FixedPoint *fixed_point) {
  for (size_t i = 0; i < group->count; i++) {
    Entity *entity = declare_constant(group->declarer, ENTITY_CONSTANT, fixed_point->constants[i],
                                      group->members[i].name->span);
    entity->hint_keys[0] = NULL; /* An attribute is about the rules. */
    group->signatures[i].self->entity = entity;
  }
  for (size_t i = 0; i < group->rules.count; i++)
    declare_rule(group, &group->rules.items[i], fixed_point->rules.items[i]);
  declare_principles(group, fixed_point);
}

void declare_inductive(Declarer *declarer) {
  Inference *inference = declarer->inference;
  size_t count = declarer->declaration->members.count;
  Group group = {.declarer = declarer,
                 .inference = inference,
                 .count = count,
                 .members = declarer->declaration->members.items,
                 .signatures = ARENA_ARRAY(inference->arena, Signature, count)};
  if (!read_group(&group) || !build_members(&group) || !build_rules(&group)) return;
  FixedPoint fixed_point = {0};
  Refusal refusal = define_least_fixed_point(declarer_keeper(declarer), &group.set, &fixed_point);
  if (refusal.kind == REFUSAL_NONE)
    declare_group(&group, &fixed_point);
  else
    report_refusal(inference, group.members[refusal.index].name, refusal);
}
