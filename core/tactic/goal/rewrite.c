#include "tactic/goal/rewrite.h"

static bool is_flexible(const Term *head) {
  return head->kind == TERM_BOUND || head->kind == TERM_LAMBDA || is_unknown_variable(head);
}

static bool could_match_within(const Term *pattern, const Term *term, int depth) {
  const Term *head = term_head(pattern);
  const Term *other = term_head(term);
  if (head == pattern && pattern->type->former && pattern->type->former != term->type->former) return false;
  if (is_flexible(head) || other->kind == TERM_LAMBDA) return true;
  if (head->kind != other->kind) return false;
  if (head->kind == TERM_CONSTANT   ? head->constant != other->constant
      : head->kind == TERM_VARIABLE ? head->id != other->id
                                    : head->hash != other->hash)
    return false;
  for (; pattern->kind == TERM_APPLY && term->kind == TERM_APPLY;
       pattern = pattern->function, term = term->function)
    if (depth > 0 && !could_match_within(pattern->argument, term->argument, depth - 1)) return false;
  return pattern->kind == term->kind;
}

bool could_match(const Term *pattern, const Term *term) {
  return could_match_within(pattern, term, SHAPE_DEPTH);
}

/* ---- Opening theorems ---- */

static void open_rules(Kernel *kernel, const Theorem *theorem, Rule rule, Rules *rules) {
  rule.premises.capacity = rule.premises.count;
  rule.unknowns.capacity = rule.unknowns.count;
  for (const Term *parts[2]; theorem;) {
    Theorems components = {0};
    rule.conclusion = theorem_conclusion(theorem);
    if (term_is(rule.conclusion, BUILTIN_FORALL, parts)) {
      const Term *unknown = term_unknown(kernel, parts[0]->name, type_domain(parts[0]->type));
      VECTOR_PUSH(kernel->arena, &rule.unknowns, unknown);
      theorem = theorem_specialise(kernel, theorem, unknown);
    } else if (term_is(rule.conclusion, BUILTIN_IMPLIES, parts)) {
      VECTOR_PUSH(kernel->arena, &rule.premises, parts[0]);
      theorem = derive_undischarge(kernel, theorem);
    } else if (derive_components(kernel, theorem, &components)) {
      for (size_t i = 0; i < components.count; i++) open_rules(kernel, components.items[i], rule, rules);
      return;
    } else {
      rule.theorem = derive_discharging(kernel, rule.premises, theorem);
      VECTOR_PUSH(kernel->arena, rules, arena_copy(kernel->arena, &rule, sizeof rule));
      return;
    }
  }
}

Rules rules_of(Kernel *kernel, const Theorem *theorem) {
  Rules rules = {0};
  open_rules(kernel, with_unknown_types(kernel, theorem), (Rule){0}, &rules);
  return rules;
}

Rules rules_of_entity(Prover *prover, const Entity *entity) {
  const Rules *known = map_get(&prover->cache, entity, CACHE_OPENED_HINT);
  if (known) return *known;
  Rules rules = rules_of(prover->kernel, entity_theorem(prover->kernel, entity));
  map_put(prover->arena, &prover->cache, entity, CACHE_OPENED_HINT,
          arena_copy(prover->arena, &rules, sizeof rules));
  return rules;
}

static Rule concluding(Kernel *kernel, Rule rule, const Theorem *theorem) {
  rule.conclusion = theorem_conclusion(theorem);
  rule.theorem = derive_discharging(kernel, rule.premises, theorem);
  return rule;
}

Rule rule_turned(Kernel *kernel, const Rule *rule) {
  return concluding(kernel, *rule,
                    theorem_symm(kernel, derive_assuming(kernel, rule->theorem, rule->premises)));
}

/* ---- Orienting equations ---- */

/* Whether the two differ only in which unknowns stand where. */
static bool is_renaming(Kernel *kernel, const Term *left, const Term *right) {
  if (left->size != right->size || left->kind != right->kind) return false;
  if (!left->has_unknown) return term_equal(kernel, left, right);
  if (left->kind == TERM_LAMBDA) return is_renaming(kernel, left->body, right->body);
  if (left->kind != TERM_APPLY)
    return (is_unknown_variable(left) && is_unknown_variable(right)) || left->hash == right->hash;
  return is_renaming(kernel, left->function, right->function) &&
         is_renaming(kernel, left->argument, right->argument);
}

typedef struct Pattern {
  Kernel *kernel;
  const Rule *rule;
  const Term *term;
} Pattern;

/* The unknowns of the term are first made plain variables, since matching wants none there. */
static bool is_instance(void *context, const Term *term) {
  const Pattern *pattern = context;
  Kernel *kernel = pattern->kernel;
  if (term->size < pattern->term->size || !could_match(pattern->term, term)) return false;
  Substitution frozen = {0};
  for (size_t i = 0; i < pattern->rule->unknowns.count; i++) {
    const Term *unknown = pattern->rule->unknowns.items[i];
    VECTOR_PUSH(kernel->arena, &frozen.terms,
                (TermBinding){unknown, term_variable(kernel, "x", unknown->type)});
  }
  return match_term(&(Match){.kernel = kernel}, pattern->term, term_substitute(kernel, &frozen, term));
}

static bool reappears(Kernel *kernel, const Rule *rule, const Term *left, const Term *right) {
  if (!left->has_unknown) return term_contains(kernel, right, left);
  return rule->premises.count == 0 &&
         find_subterm(kernel, right, NULL, is_instance, &(Pattern){kernel, rule, left});
}

/* Whether matching `left`, and then the premises, finds every unknown of `right`. */
static bool determines(Kernel *kernel, const Rule *rule, const Term *left, const Term *right) {
  for (size_t i = 0; i < rule->unknowns.count; i++) {
    const Term *unknown = rule->unknowns.items[i];
    bool is_found = !term_has_variable(kernel, right, unknown) || term_has_variable(kernel, left, unknown);
    for (size_t j = 0; !is_found && j < rule->premises.count; j++)
      is_found = term_has_variable(kernel, rule->premises.items[j], unknown);
    if (!is_found) return false;
  }
  return true;
}

/* How good a left side this makes for a hypothesis; 0 if it must not be one. */
static int fitness(Kernel *kernel, const Rule *rule, const Term *left, const Term *right) {
  if (is_flexible(term_head(left)) || is_constructed(left) || !determines(kernel, rule, left, right))
    return 0;
  if (left->has_unknown && is_renaming(kernel, left, right)) return 2;
  if (reappears(kernel, rule, left, right)) return 0;
  if (left->kind == TERM_VARIABLE && right->kind == TERM_VARIABLE) return left->id > right->id ? 2 : 1;
  return is_operation(left) ? 0 : 2;
}

static const Rewrite *push(Kernel *kernel, const Rule *rule, Source source, RewriteKind kind,
                           const Term *left, const Rewrite *rest) {
  if (!rule->theorem || is_flexible(term_head(left))) return rest;
  const Term *right = kind == REWRITE_EQUATION ? right_operand(rule->conclusion) : NULL;
  bool permutes = right && left->has_unknown && is_renaming(kernel, left, right);
  bool loops =
      right && source.origin != ORIGIN_HYPOTHESIS && !permutes && reappears(kernel, rule, left, right);
  return ARENA_MAKE(kernel->arena, Rewrite, source, kind, rule->theorem, rule->premises, left, permutes,
                    loops, rest);
}

/* An equation of functions also rewrites their calls. */
static const Rewrite *push_equation(Kernel *kernel, const Rule *rule, Source source, const Rewrite *rest) {
  const Term *left = left_operand(rule->conclusion);
  rest = push(kernel, rule, source, REWRITE_EQUATION, left, rest);
  if (!type_domain(left->type) || left->kind == TERM_LAMBDA) return rest;
  const Term *argument = term_unknown(kernel, "x", type_domain(left->type));
  Rule applied =
      concluding(kernel, *rule,
                 derive_applied(kernel, derive_assuming(kernel, rule->theorem, rule->premises), argument));
  applied.unknowns.capacity = applied.unknowns.count;
  VECTOR_PUSH(kernel->arena, &applied.unknowns, argument);
  return push_equation(kernel, &applied, source, rest);
}

static const Rewrite *push_rule(Kernel *kernel, const Rule *rule, Source source, const Rewrite *rest) {
  const Term *sides[2];
  if (term_is(rule->conclusion, BUILTIN_NOT, sides))
    return push(kernel, rule, source, REWRITE_TO_FALSE, sides[0], rest);
  if (term_is(rule->conclusion, BUILTIN_EQUAL, sides)) {
    bool is_as_written = source.origin != ORIGIN_HYPOTHESIS && !is_flexible(term_head(sides[0])) &&
                         determines(kernel, rule, sides[0], sides[1]);
    int forward = is_as_written ? 2 : fitness(kernel, rule, sides[0], sides[1]);
    int backward = forward == 2 ? 0 : fitness(kernel, rule, sides[1], sides[0]);
    if (forward > backward) return push_equation(kernel, rule, source, rest);
    if (backward > 0) {
      Rule turned = rule_turned(kernel, rule);
      return push_equation(kernel, &turned, source, rest);
    }
  }
  if (is_constructed(rule->conclusion)) return rest;
  return push(kernel, rule, source, REWRITE_TO_TRUE, rule->conclusion, rest);
}

const Rewrite *rewrites_of(Kernel *kernel, const Theorem *theorem, Source source, const Rewrite *rest) {
  Rules rules = rules_of(kernel, theorem);
  for (size_t i = rules.count; i-- > 0;) rest = push_rule(kernel, rules.items[i], source, rest);
  return rest;
}

/* ---- Hints ---- */

const Term *conclusion_shape(const Term *statement) {
  for (;;) {
    Builtin builtin = builtin_of(statement);
    if (builtin == BUILTIN_FORALL && statement->argument->kind != TERM_LAMBDA) return NULL;
    if (builtin != BUILTIN_FORALL && builtin != BUILTIN_IMPLIES) return statement;
    statement = builtin == BUILTIN_FORALL ? statement->argument->body : statement->argument;
  }
}

static const Term *subject_of(const Term *conclusion) {
  return builtin_of(conclusion) == BUILTIN_EQUAL ? left_operand(conclusion) : without_not(conclusion);
}

static void add_hint(Prover *prover, Hints *hints, const Entity *entity, const Term *subject) {
  bool is_plain = subject && !type_domain(subject->type);
  VECTOR_PUSH(prover->arena, hints,
              (Hint){.entity = entity, .subject = is_plain ? subject : NULL, .age = (uint32_t)hints->count});
}

const Hints *hints_about(Prover *prover, const Constant *constant) {
  const Hints *known = map_get(&prover->cache, constant, CACHE_SIMP_HINTS);
  if (known) return known;
  Hints *hints = ARENA_NEW(prover->arena, Hints);
  Entities entities = prover_hints(prover, "simp", constant);
  for (size_t i = entities.count; i-- > 0;) {
    const Entity *entity = entities.items[i];
    hints->marks_definition |= entity->constant == constant;
    const Term *shape = entity->constant ? NULL : conclusion_shape(entity_statement(entity));
    if (!entity->constant && (!shape || builtin_of(shape) != BUILTIN_AND))
      add_hint(prover, hints, entity, shape ? subject_of(shape) : NULL);
  }
  /* A theorem such as `0 <= f x <= 1` is filed under its conjunction. */
  entities = prover_hints(prover, "simp", builtin_constant(prover->kernel, BUILTIN_AND));
  for (size_t i = entities.count; i-- > 0;) {
    const Term *shape = conclusion_shape(entity_statement(entities.items[i]));
    Terms conjuncts = {0};
    if (builtin_of(shape) == BUILTIN_AND) term_conjuncts(prover->arena, shape, &conjuncts);
    for (size_t j = 0; j < conjuncts.count; j++)
      if (head_constant(subject_of(conjuncts.items[j])) == constant)
        add_hint(prover, hints, entities.items[i], subject_of(conjuncts.items[j]));
  }
  map_put(prover->arena, &prover->cache, constant, CACHE_SIMP_HINTS, hints);
  return hints;
}

const Rewrite *hint_rewrites(Prover *prover, Hint *hint) {
  if (!hint->rewrites) {
    Source source = {ORIGIN_HINT, shown_name(prover, hint->entity), entity_statement(hint->entity),
                     hint->age};
    hint->rewrites = rewrites_of(prover->kernel, entity_theorem(prover->kernel, hint->entity), source, NULL);
  }
  return hint->rewrites;
}
