/* unfold.c: which definitions unfold, and when. */
#include "tactic/simp/simplifier.h"

#include "tactic/goal/opaque.h"

enum { WRITTEN_CELLS = 64 };

typedef enum Policy {
  UNFOLD_NEVER = 1,
  UNFOLD_DECIDED, /* A library definition with `@simp`: an `if` at its top must be decided too. */
  UNFOLD_FREELY,
} Policy;

static Policy standing_policy(Prover *prover, const Constant *constant) {
  Theory *theory = prover->theory;
  if (hints_about(prover, constant)->marks_definition)
    return prover_is_library_constant(prover, constant) ? UNFOLD_DECIDED : UNFOLD_FREELY;
  bool is_program = known_type_is(theory, constant->type, KNOWN_TYPE_val) ||
                    known_type_is(theory, constant->type, KNOWN_TYPE_expr);
  return is_program || prover_is_library_constant(prover, constant) ? UNFOLD_NEVER : UNFOLD_FREELY;
}

static Policy policy_of(Simplifier *simplifier, const Term *call) {
  Prover *prover = simplifier->prover;
  const Constant *constant = head_constant(call);
  const Constant *definition = visible_definition(prover, constant);
  if (!definition || term_argument_count(call) < definition->arity) return UNFOLD_NEVER;
  if (lists_definition(&simplifier->lemmas, constant)) return UNFOLD_FREELY;
  if (simplifier->lemmas.keeps_predicates && !definition->is_recursive &&
      known_type_is(prover->theory, call->type, KNOWN_TYPE_prop))
    return UNFOLD_NEVER;
  const Policy *known = map_get(&prover->cache, constant, CACHE_UNFOLDING);
  if (known) return *known;
  Policy policy = standing_policy(prover, constant);
  map_put(prover->arena, &prover->cache, constant, CACHE_UNFOLDING,
          arena_copy(prover->arena, &policy, sizeof policy));
  return policy;
}

static const Theorem *instance_for(Simplifier *simplifier, const Constant *key, uint32_t tag,
                                   const Term *head) {
  const Theorem *instance = map_get(&simplifier->instances, key, tag);
  return instance && term_equal(simplifier->kernel, term_head(left_side(instance)), head) ? instance : NULL;
}

static const Theorem *applied_as(Kernel *kernel, const Theorem *equation, const Term *call) {
  if (call->kind != TERM_APPLY) return equation;
  return derive_applied(kernel, applied_as(kernel, equation, call->function), call->argument);
}

const Theorem *definition_at(Simplifier *simplifier, const Term *call) {
  Kernel *kernel = simplifier->kernel;
  const Term *head = term_head(call);
  const Theorem *equation = instance_for(simplifier, head->constant, head->hash, head);
  if (!equation) {
    equation = derive_instance(kernel, derive_definition(simplifier->prover, head->constant),
                               head->constant->type, head->type);
    map_put(kernel->arena, &simplifier->instances, head->constant, head->hash, equation);
  }
  return applied_as(kernel, equation, call);
}

const Theorem *call_equation(Simplifier *simplifier, const Term *call) {
  return policy_of(simplifier, call) == UNFOLD_NEVER ? NULL : definition_at(simplifier, call);
}

static const Term *at_variables(Kernel *kernel, const Term *function, size_t count) {
  for (size_t i = 0; i < count; i++) function = term_open(kernel, function, NULL);
  return function;
}

static void bind_arguments(Kernel *kernel, const Term *general, const Term *term, Substitution *values) {
  for (; general->kind == TERM_APPLY; general = general->function, term = term->function) {
    if (general->argument->kind == TERM_VARIABLE)
      VECTOR_PUSH(kernel->arena, &values->terms, (TermBinding){general->argument, term->argument});
    else
      bind_arguments(kernel, general->argument, term->argument, values);
  }
}

/* The equation is computed once, on variables: computing on the term would walk all of its parts again. */
const Theorem *select_branch(Simplifier *simplifier, const Term *term) {
  Kernel *kernel = simplifier->kernel;
  const Term *head = term_head(term);
  if (term_argument_count(term) > head->constant->arity)
    return derive_applied(kernel, select_branch(simplifier, term->function), term->argument);
  const Constant *constructor = constructor_of(first_argument(term));
  const Theorem *general = instance_for(simplifier, constructor, head->hash, head);
  if (!general) {
    const Term *value = at_variables(kernel, term_head(first_argument(term)), constructor->arity);
    general = convert_reduce(
        kernel, at_variables(kernel, term_apply(kernel, head, value), head->constant->arity - 1));
    map_put(kernel->arena, &simplifier->instances, constructor, head->hash, general);
  }
  Substitution values = {0};
  bind_arguments(kernel, left_side(general), term, &values);
  return theorem_instantiate(kernel, &values, general);
}

/* The argument that the definition starts by taking apart, or NULL. This spares unfolding most calls. */
static const Term *matched_argument(const Term *call, const Terms *arguments) {
  const Term *body = constant_definition(head_constant(call))->body;
  size_t depth = 0;
  for (; body->kind == TERM_LAMBDA && depth < arguments->count; depth++) body = body->body;
  const Term *subject = analysed_subject(body);
  if (!subject || subject->kind != TERM_BOUND || type_is(subject->type, TYPE_BOOL)) return NULL;
  return arguments->items[depth - 1 - subject->index];
}

/* The call with a variable for each argument. The matched one is the newest, so replacing it is cheap. */
static const Term *general_call(Kernel *kernel, const Term *call) {
  Terms variables = term_arguments(kernel, at_variables(kernel, term_head(call), term_argument_count(call)));
  const Term *matched = matched_argument(call, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (variables.items[i] == matched) variables.items[i] = term_variable(kernel, "x", matched->type);
  return term_apply_all(kernel, term_head(call), variables.count, variables.items);
}

/* call = the branch that `matched` selects. Putting all arguments into every branch of a wide match, for each
 * of its constructors, is cubic. So the body is opened once, and the other arguments go into one branch. */
static const Theorem *wide_call_equation(Simplifier *simplifier, const Term *call, const Term *matched) {
  Kernel *kernel = simplifier->kernel;
  const Term *head = term_head(call);
  uint32_t tag = hash_mix(head->hash, term_argument_count(call));
  const Theorem *general = instance_for(simplifier, head->constant, tag, head);
  if (!general) {
    general = call_equation(simplifier, general_call(kernel, call));
    map_put(kernel->arena, &simplifier->instances, head->constant, tag, general);
  }
  TermBinding subject = {analysed_subject(right_side(general)), matched};
  const Theorem *narrowed = theorem_instantiate(kernel, &(Substitution){.terms = {&subject, 1, 1}}, general);
  if (!narrowed) return call_equation(simplifier, call);
  Substitution values = {0};
  bind_arguments(kernel, left_side(general), call, &values);
  return theorem_instantiate(
      kernel, &values, theorem_trans(kernel, narrowed, select_branch(simplifier, right_side(narrowed))));
}

/* Takes the branches at the top of the right side for as long as they are decided. */
static Unfolding take_branches(Simplifier *simplifier, const Assumptions *known, const Theorem *equation,
                               bool *took_one) {
  Kernel *kernel = simplifier->kernel;
  for (const Term *subject = NULL; (subject = analysed_subject(right_side(equation)));) {
    const Theorem *value = simplify_within(simplifier, known, subject);
    if (value)
      equation = theorem_trans(kernel, equation, convert_first_argument(kernel, right_side(equation), value));
    if (!constructor_of(converted(subject, value))) return (Unfolding){equation, converted(subject, value)};
    equation = theorem_trans(kernel, equation, select_branch(simplifier, right_side(equation)));
    *took_one = true;
  }
  return (Unfolding){equation, NULL};
}

const Theorem *computed_value(Prover *prover, const Term *term) {
  bool is_simple = !term->newest && (type_is_numeric(term->type) || type_is(term->type, TYPE_BOOL));
  const Theorem *equation = is_simple ? convert_compute(prover, term) : NULL;
  return equation && is_constructed(right_side(equation)) ? equation : NULL;
}

/* Whether the statement under proof, or a definition of the user's in it, has an array. */
static bool is_about_arrays(Prover *prover) {
  Map seen = {0};
  Terms pending = {0};
  if (prover->statement) VECTOR_PUSH(prover->arena, &pending, prover->statement);
  while (pending.count) {
    Constants constants = constants_of(prover, pending.items[--pending.count]);
    for (size_t i = 0; i < constants.count; i++) {
      const Constant *constant = constants.items[i];
      if (constant == known_constant(prover->theory, KNOWN_array) ||
          constant == known_constant(prover->theory, KNOWN_points_to_array))
        return true;
      if (constant->body && !prover_is_library_constant(prover, constant) &&
          map_add(prover->arena, &seen, constant, 0))
        VECTOR_PUSH(prover->arena, &pending, constant->body);
    }
  }
  return false;
}

/* Written out, the contents of a long array would be copied at each access. */
static bool is_long_array(Prover *prover, const Term *call) {
  const Term *size = first_argument(call);
  long cells = 0;
  return head_constant(call) == known_constant(prover->theory, KNOWN_replicate) &&
         size->kind == TERM_NUMERAL && (!number_to_long(size->number, &cells) || cells > WRITTEN_CELLS) &&
         is_about_arrays(prover);
}

Unfolding unfold_call(Simplifier *simplifier, const Assumptions *known, const Term *call) {
  Policy policy = policy_of(simplifier, call);
  if (policy == UNFOLD_NEVER) return (Unfolding){0};
  bool has_measure = recurs_on_measure(simplifier->prover, head_constant(call));
  /* Lemmas speak of `range n`, and a bound on n, as under an `if`, would unfold it past all of them. */
  if (has_measure && policy == UNFOLD_DECIDED &&
      (!is_constructed(first_argument(call)) || is_long_array(simplifier->prover, call)))
    return (Unfolding){0};
  /* The kernel needs no `if` at the top to know when to stop. */
  const Theorem *value = has_measure ? computed_value(simplifier->prover, call) : NULL;
  if (value) return (Unfolding){value, NULL};
  const Constant *definition = constant_definition(head_constant(call));
  Terms arguments = term_arguments(simplifier->kernel, call);
  const Term *matched = matched_argument(call, &arguments);
  if (matched && !constructor_of(matched)) return (Unfolding){NULL, matched};
  bool took_one = matched && matched->type->former->constructor_count > WIDE_MATCH;
  const Theorem *equation =
      took_one ? wide_call_equation(simplifier, call, matched) : call_equation(simplifier, call);
  Unfolding unfolding = take_branches(simplifier, known, equation, &took_one);
  const Term *obstacle = unfolding.obstacle;
  bool is_test = obstacle && type_is(obstacle->type, TYPE_BOOL);
  bool stays = obstacle && !is_test && terms_contain(simplifier->kernel, arguments, obstacle);
  if (has_measure) {
    stays |= obstacle || !took_one;
  } else if (definition->is_recursive && !constructor_of(arguments.items[definition->index])) {
    stays |= obstacle || !took_one;
    if (!is_test) obstacle = arguments.items[definition->index];
  } else if (obstacle && !took_one && !definition->is_recursive) {
    stays |= policy == UNFOLD_DECIDED;
  }
  return stays ? (Unfolding){NULL, obstacle} : (Unfolding){unfolding.equation, NULL};
}
