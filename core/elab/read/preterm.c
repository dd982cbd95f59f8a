#include "elab/read/preterm.h"

PreTerm *preterm_make(Inference *inference, PreKind kind, Span span, PreType *type, size_t count) {
  budget_spend(inference->arena->budget, 1);
  PreTerm *term = arena_alloc(inference->arena, sizeof(PreTerm) + count * sizeof(PreTerm *));
  term->kind = kind;
  term->span = span;
  term->type = type;
  term->count = count;
  term->is_at_outcome = inference->outcome != NULL;
  return term;
}

PreTerm *preterm_broken(Inference *inference, Span span) {
  return preterm_make(inference, PRE_HOLE, span, pretype_open(inference, DEMAND_NONE), 0);
}

PreTerm *preterm_of_term(Inference *inference, const Term *term, Span span) {
  PreTerm *result = preterm_make(inference, PRE_TERM, span, pretype_import(inference, term->type), 0);
  result->term = term;
  return result;
}

PreTerm *preterm_constant(Inference *inference, const Constant *constant, Span span) {
  if (!constant) return preterm_broken(inference, span);
  PreType *type = pretype_instantiate(inference, constant->type);
  PreTerm *term = preterm_make(inference, PRE_CONSTANT, span, type, 0);
  term->constant = constant;
  return term;
}

const Constant *preterm_required_constant(Inference *inference, KnownName name, Span span) {
  const Entity *entity = inference_require(inference, name, span);
  return entity ? entity->constant : NULL;
}

PreTerm *preterm_known(Inference *inference, KnownName name, Span span) {
  return preterm_constant(inference, preterm_required_constant(inference, name, span), span);
}

PreTerm *preterm_variable(Inference *inference, Variable *variable, Span span) {
  PreTerm *term = preterm_make(inference, PRE_VARIABLE, span, variable->type, 0);
  term->variable = variable;
  return term;
}

PreTerm *preterm_lambda(Inference *inference, Variable *variable, PreTerm *body, Span span) {
  PreType *type = pretype_function(inference, variable->type, body->type);
  PreTerm *term = preterm_make(inference, PRE_LAMBDA, span, type, 1);
  term->variable = variable;
  term->parts[0] = body;
  return term;
}

PreTerm *preterm_numeral(Inference *inference, const Number *number, bool is_real, Span span) {
  PreType *type = pretype_basic(inference, is_real ? TYPE_REAL : TYPE_INT);
  type->is_literal = !is_real;
  PreTerm *term = preterm_make(inference, PRE_NUMERAL, span, type, 0);
  term->number = number;
  return term;
}

PreTerm *preterm_call(Inference *inference, const Constant *constant, PreType *type, Span span, size_t count,
                      PreTerm *const *parts) {
  if (!constant) return preterm_broken(inference, span);
  PreTerm *term = preterm_make(inference, PRE_CALL, span, type, count);
  term->constant = constant;
  for (size_t i = 0; i < count; i++) term->parts[i] = parts[i];
  return term;
}
