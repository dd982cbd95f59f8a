/* build.c: from solved pre-terms to kernel terms. */
#include "elab/read/preterm.h"

#include "elab/known/data.h"

const Term *build_variable(Inference *inference, Variable *variable) {
  if (!variable->term)
    variable->term = term_variable(inference->kernel, variable->name,
                                   pretype_export(inference, variable->type, variable->span));
  return variable->term;
}

/* A local, with the unknown types that inference has filled. */
static const Term *build_given(Inference *inference, const PreTerm *term) {
  if (!term->term->has_unknown) return term->term;
  Substitution filled = {0};
  for (size_t i = 0; i < inference->unknowns.count; i++) {
    TypeStandIn unknown = inference->unknowns.items[i];
    const Type *type = pretype_export(inference, unknown.type, term->span);
    if (!type) return NULL;
    if (!type_equal(type, unknown.variable))
      VECTOR_PUSH(inference->arena, &filled.types, (TypeBinding){unknown.variable, type});
  }
  return term_substitute(inference->kernel, &filled, term->term);
}

/* In a random position a hole is a random variable at the outcome, so that any term there can fill it. */
static const Term *build_hole(Inference *inference, PreTerm *hole) {
  Kernel *kernel = inference->kernel;
  const Term *outcome = hole->variable ? build_variable(inference, hole->variable) : NULL;
  if (!hole->built) {
    const Type *type = pretype_export(inference, hole->type, hole->span);
    hole->built = term_unknown(kernel, "x", outcome ? type_function(kernel, outcome->type, type) : type);
  }
  return outcome ? term_apply(kernel, hole->built, outcome) : hole->built;
}

static const Term **build_parts(Inference *inference, const PreTerm *term, size_t real_from, size_t real_to) {
  const Term **parts = ARENA_ARRAY(inference->arena, const Term *, term->count);
  for (size_t i = 0; i < term->count; i++)
    parts[i] = (i >= real_from && i < real_to ? build_as_real : build_term)(inference, term->parts[i]);
  return parts;
}

/* ---- Coercions ---- */

/* An `expr` in a program stays as it is. */
static const Term *embed_data(Theory *theory, const Term *term) {
  if (!term || known_type_is(theory, term->type, KNOWN_TYPE_expr)) return term;
  return term_apply(theory->kernel, embedding_of_type(theory, term->type), term);
}

static const Term *embed(Inference *inference, const Term *term, PreType *type, Span span) {
  Theory *theory = inference->theory;
  KnownName constructor = KNOWN_VPair;
  switch (pretype_sort(inference, type)) {
  case SORT_LITERAL:
  case SORT_INT: constructor = KNOWN_VInt; break;
  case SORT_REAL: constructor = KNOWN_VNum; break;
  case SORT_BOOL: constructor = KNOWN_VBool; break;
  case SORT_LOC: constructor = KNOWN_VLoc; break;
  case SORT_UNIT:
    return term_call(inference->kernel, preterm_required_constant(inference, KNOWN_VUnit, span), 0, NULL);
  case SORT_PAIR: break;
  case SORT_OTHER: return embed_data(theory, term);
  default: return term;
  }
  if (!term || !inference_require(inference, constructor, span)) return NULL;
  if (constructor != KNOWN_VPair) return KNOWN_CALL(theory, constructor, term);
  const Term *parts[2];
  if (!known_is_call(theory, term, KNOWN_Pair, 2, parts)) {
    parts[0] = KNOWN_CALL(theory, KNOWN_fst, term);
    parts[1] = KNOWN_CALL(theory, KNOWN_snd, term);
  }
  budget_descend(inference->arena->budget);
  for (size_t i = 0; i < 2; i++)
    parts[i] = embed(inference, parts[i], pretype_resolve(type)->arguments[i], span);
  budget_ascend(inference->arena->budget);
  return known_call(theory, KNOWN_VPair, 2, parts);
}

/* The part of a coercion, applied to the outcome if need be. */
static const Term *build_source(Inference *inference, const PreTerm *term) {
  const Term *source = build_term(inference, term->parts[0]);
  Variable *outcome = term->coercion->applied;
  return outcome ? term_apply(inference->kernel, source, build_variable(inference, outcome)) : source;
}

static const Term *build_source_as_real(Inference *inference, const PreTerm *term) {
  if (!term->coercion->applied) return build_as_real(inference, term->parts[0]);
  return term_unary(inference->kernel, BUILTIN_TO_REAL, build_source(inference, term));
}

static const Term *build_numeral(Inference *inference, const PreTerm *numeral, PreType *type) {
  const Term *term =
      term_numeral(inference->kernel, numeral->number, pretype_export(inference, type, numeral->span));
  if (!term)
    inference_fail(inference, "type-error", numeral->span,
                   "a numeral is an `int` or a `real`, and cannot be a %s",
                   pretype_describe(inference, type));
  return term;
}

static const Term *build_coercion(Inference *inference, const PreTerm *term) {
  const Coercion *coercion = term->coercion;
  Sort from = pretype_sort(inference, coercion->from);
  Sort to = pretype_sort(inference, coercion->to);
  if (to == SORT_REAL && from != SORT_REAL) return build_source_as_real(inference, term);
  if (to == SORT_OTHER && term->parts[0]->kind == PRE_NUMERAL)
    return build_numeral(inference, term->parts[0], coercion->to);
  const Term *source = build_source(inference, term);
  if (!source) return NULL;
  if (to == SORT_VAL) return embed(inference, source, coercion->from, term->span);
  if (to != SORT_PROP || from != SORT_BOOL) return source;
  return term_call(inference->kernel, preterm_required_constant(inference, KNOWN_pure, term->span), 1,
                   &source);
}

static const Term *build_leaf(Inference *inference, const PreTerm *leaf) {
  const Term *term = build_term(inference, leaf->parts[0]);
  if (!term || known_type_is(inference->theory, term->type, KNOWN_TYPE_expr)) return term;
  return KNOWN_CALL(inference->theory, KNOWN_EVal, term);
}

/* Which parts of a call become `real` when its result does: those from `*from` up to the result. */
static size_t real_parts(const PreTerm *call, size_t *from) {
  *from = call->constant->builtin == BUILTIN_IF ? 1 : 0;
  switch (call->constant->builtin) {
  case BUILTIN_IF:
  case BUILTIN_ADD:
  case BUILTIN_SUBTRACT:
  case BUILTIN_MULTIPLY:
  case BUILTIN_NEGATE: return call->count;
  case BUILTIN_POWER: return 1;
  default: return 0;
  }
}

const Term *build_as_real(Inference *inference, PreTerm *term) {
  Kernel *kernel = inference->kernel;
  size_t from = 0;
  size_t to = term->kind == PRE_CALL ? real_parts(term, &from) : 0;
  const Term *result = NULL;
  budget_spend(inference->arena->budget, 1);
  if (to > 0)
    result = term_call(kernel, term->constant, term->count, build_parts(inference, term, from, to));
  else if (term->kind == PRE_NUMERAL)
    result = term_numeral(kernel, term->number, type_basic(kernel, TYPE_REAL));
  else if (term->kind == PRE_COERCION)
    result = build_source_as_real(inference, term);
  else if (term->kind == PRE_MATCH)
    result = build_match(inference, term, build_as_real);
  else
    return term_unary(kernel, BUILTIN_TO_REAL, build_term(inference, term));
  return term->result = result;
}

/* ---- Connectives ---- */

static const struct {
  TokenKind symbol;
  Builtin on_bool;
  KnownName on_prop;
} CONNECTIVES[] = {
    {TOKEN_WEDGE, BUILTIN_AND, KNOWN_conj},
    {TOKEN_VEE, BUILTIN_OR, KNOWN_disj},
    {TOKEN_ARROW, BUILTIN_IMPLIES, KNOWN_impl},
    {TOKEN_IFF, BUILTIN_EQUAL, KNOWN_impl},
    {TOKEN_NOT, BUILTIN_NOT, KNOWN_impl},
    {TOKEN_FORALL, BUILTIN_FORALL, KNOWN_for_all},
    {TOKEN_EXISTS, BUILTIN_EXISTS, KNOWN_there_exists},
};

static bool is_pure_forall(Inference *inference, const PreTerm *term) {
  return term->kind == PRE_CONNECTIVE && term->symbol == TOKEN_FORALL && term->parts[0]->kind == PRE_LAMBDA &&
         pretype_sort(inference, term->type) != SORT_PROP;
}

/* Binding a run of variables one by one is quadratic. So its inner quantifiers and lambdas get no result. */
static const Term *build_pure_forall(Inference *inference, PreTerm *term) {
  size_t count = 0;
  for (const PreTerm *inner = term; is_pure_forall(inference, inner); inner = inner->parts[0]->parts[0])
    count++;
  const Term **variables = ARENA_ARRAY(inference->arena, const Term *, count);
  for (size_t i = 0; i < count; i++, term = term->parts[0]->parts[0])
    variables[i] = build_variable(inference, term->parts[0]->variable);
  return term_forall_all(inference->kernel, (Terms){variables, count, count}, build_term(inference, term));
}

static const Term *build_connective(Inference *inference, PreTerm *term) {
  if (is_pure_forall(inference, term)) return build_pure_forall(inference, term);
  Theory *theory = inference->theory;
  Kernel *kernel = inference->kernel;
  size_t row = 0;
  while (row + 1 < ARRAY_LENGTH(CONNECTIVES) && CONNECTIVES[row].symbol != term->symbol) row++;
  const Term **parts = build_parts(inference, term, 0, 0);
  if (pretype_sort(inference, term->type) != SORT_PROP)
    return term_call(kernel, builtin_constant(kernel, CONNECTIVES[row].on_bool), term->count, parts);
  const Constant *constant = preterm_required_constant(inference, CONNECTIVES[row].on_prop, term->span);
  if (term->symbol == TOKEN_NOT)
    return KNOWN_CALL(theory, KNOWN_impl, parts[0], KNOWN_CALL(theory, KNOWN_pure, term_bool(kernel, false)));
  const Term *result = term_call(kernel, constant, term->count, parts);
  if (term->symbol != TOKEN_IFF) return result;
  return KNOWN_CALL(theory, KNOWN_conj, result, KNOWN_CALL(theory, KNOWN_impl, parts[1], parts[0]));
}

/* ---- Everything ---- */

static const Term *build_reference(Inference *inference, PreTerm *term) {
  Variable *variable = term->variable;
  if (variable->projection) return build_term(inference, variable->projection);
  if (variable->matched) return variable->matched;
  if (!variable->is_being_defined) return build_variable(inference, variable);
  if (!term->built) term->built = term_copy(inference->kernel, build_variable(inference, variable));
  return term->built;
}

static const Term *build_lambda(Inference *inference, const PreTerm *term) {
  const Term *variable = build_variable(inference, term->variable);
  return term_lambda(inference->kernel, variable, build_term(inference, term->parts[0]));
}

static const Term *build_application(Inference *inference, const PreTerm *term) {
  const Term **parts = build_parts(inference, term, 0, 0);
  return term_apply_all(inference->kernel, parts[0], term->count - 1, parts + 1);
}

static const Term *build_node(Inference *inference, PreTerm *term) {
  Kernel *kernel = inference->kernel;
  switch (term->kind) {
  case PRE_TERM: return build_given(inference, term);
  case PRE_CONSTANT:
    return term_constant(kernel, term->constant, pretype_export(inference, term->type, term->span));
  case PRE_NUMERAL: return build_numeral(inference, term, term->type);
  case PRE_VARIABLE: return build_reference(inference, term);
  case PRE_HOLE: return build_hole(inference, term);
  case PRE_APPLY: return build_application(inference, term);
  case PRE_CALL: return term_call(kernel, term->constant, term->count, build_parts(inference, term, 0, 0));
  case PRE_LAMBDA: return build_lambda(inference, term);
  case PRE_COERCION: return build_coercion(inference, term);
  case PRE_LEAF: return build_leaf(inference, term);
  case PRE_CONSTRUCTION: return build_construction(inference, term);
  case PRE_CONNECTIVE: return build_connective(inference, term);
  case PRE_MATCH: return build_match(inference, term, build_term);
  }
  return NULL;
}

void note_phrase(Elaborator *elaborator, Span span, const Term *term) {
  if (elaborator->mentions && term)
    VECTOR_PUSH(elaborator->theory->kernel->arena, &elaborator->phrases, (Phrase){span, term});
}

static bool is_phrase(Theory *theory, const Term *term) {
  return known_type_is(theory, term->type, KNOWN_TYPE_dist) ||
         (known_type_is(theory, type_domain(term->type), KNOWN_TYPE_outcome) &&
          known_type_is(theory, type_range(term->type), KNOWN_TYPE_expr)) ||
         known_is_call(theory, term, KNOWN_conditioned, 2, NULL) ||
         known_is_call(theory, term, KNOWN_mix, 3, NULL);
}

const Term *build_term(Inference *inference, PreTerm *term) {
  budget_descend(inference->arena->budget);
  const Term *result = term->result = build_node(inference, term);
  if (result && inference->elaborator->mentions && term->kind != PRE_COERCION &&
      is_phrase(inference->theory, result))
    note_phrase(inference->elaborator, term->span, result);
  budget_ascend(inference->arena->budget);
  return result;
}

const Term *build_whole(Inference *inference, PreTerm *term) {
  const Term *result = inference->failed ? NULL : build_term(inference, term);
  VECTOR_PUSH(inference->arena, &inference->wholes, term);
  if (!result)
    inference_fail(inference, "type-error", term->span, "the kernel refuses this term as ill typed");
  return inference->failed ? NULL : result;
}
