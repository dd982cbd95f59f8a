#include "elab/read/signature.h"

Signature signature_read(Inference *inference, const Member *member) {
  size_t count = member->parameters.count;
  size_t outer = inference->in_scope.count;
  Signature signature = {.parameters = ARENA_ARRAY(inference->arena, Variable *, count)};
  for (size_t i = 0; i < count; i++) {
    Variable *parameter =
        variable_read_binder(inference, member->parameters.items[i], pretype_open(inference, DEMAND_NONE));
    if (parameter->shadowed)
      inference_fail(inference, "duplicate-name", parameter->span, "`%s` is bound twice here",
                     parameter->name);
    signature.parameters[i] = parameter;
  }
  variables_leave(inference, outer);
  signature.result =
      member->type ? annotation_read(inference, member->type) : pretype_open(inference, DEMAND_NONE);
  PreType *type = signature.result;
  for (size_t i = count; i-- > 0;) type = pretype_function(inference, signature.parameters[i]->type, type);
  signature.self = variable_make(inference, member->name->text, type, member->name->span);
  signature.self->is_being_defined = true;
  return signature;
}

static Variable *read_parameter(Inference *inference, const Node *parameter) {
  bool is_ascribed = parameter->kind == NODE_ASCRIPTION;
  const Node *name = is_ascribed ? parameter->children[0] : parameter;
  PreTerm *hypothesis = NULL;
  PreType *type = pretype_open(inference, DEMAND_NONE);
  if (is_ascribed && annotation_is_type(inference, parameter->children[1])) {
    type = annotation_read(inference, parameter->children[1]);
  } else if (is_ascribed) {
    type = pretype_basic(inference, TYPE_BOOL);
    hypothesis = read_premise(inference, parameter->children[1], type);
  }
  Variable *variable = name->kind == NODE_NAME ? variable_bind(inference, name, type, 0)
                                               : variable_make(inference, "_", type, name->span);
  variable->hypothesis = hypothesis;
  return variable;
}

Statement statement_read(Inference *inference, const Nodes *binders, const Node *conclusion) {
  Statement statement = {binders->count, ARENA_ARRAY(inference->arena, Variable *, binders->count), NULL};
  for (size_t i = 0; i < binders->count; i++)
    statement.binders[i] = read_parameter(inference, binders->items[i]);
  statement.conclusion = read_coerced(inference, conclusion, pretype_basic(inference, TYPE_BOOL));
  return statement;
}

const Term *statement_build(Inference *inference, const Statement *statement) {
  const Term **binders = ARENA_ARRAY(inference->arena, const Term *, statement->count);
  for (size_t i = 0; i < statement->count; i++) {
    PreTerm *hypothesis = statement->binders[i]->hypothesis;
    binders[i] =
        hypothesis ? build_whole(inference, hypothesis) : build_variable(inference, statement->binders[i]);
    if (hypothesis) hypothesis->built = binders[i];
  }
  const Term *term = build_whole(inference, statement->conclusion);
  for (size_t end = statement->count; end > 0;) {
    size_t start = end;
    while (start > 0 && !statement->binders[start - 1]->hypothesis) start--;
    term = start < end ? term_forall_all(inference->kernel, (Terms){binders + start, end - start, 0}, term)
                       : term_binary(inference->kernel, BUILTIN_IMPLIES, binders[--start], term);
    end = start;
  }
  return term;
}

void statement_add_binders(Arena *keep, const Statement *statement, Parameters *binders) {
  for (size_t i = 0; i < statement->count; i++) {
    const Variable *binder = statement->binders[i];
    VECTOR_PUSH(keep, binders, (Parameter){text_copy(keep, binder->name), binder->hypothesis != NULL});
  }
}
