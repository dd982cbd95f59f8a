/* function.c: `def` and `program`. A group of functions is read into specifications first, and only
 * then handed to a principle of definition: structural recursion, or recursion on a measure. */
#include "elab/declare/measure.h"

#include "elab/print/print.h"

typedef struct Function {
  const Member *member;
  Signature signature;
  PreTerm *body; /* With its parameters, as is each measure. */
  VECTOR(PreTerm *) measures;
} Function;

typedef struct Group {
  size_t count;
  Function *functions;
  FunctionSpec *specs;
} Group;

/* ---- Reading ---- */

static PreTerm *with_parameters(Inference *inference, const Function *function, PreTerm *term) {
  for (size_t i = function->member->parameters.count; i-- > 0;)
    term = preterm_lambda(inference, function->signature.parameters[i], term, function->member->body->span);
  return term;
}

static void read_body(Inference *inference, Function *function) {
  const Member *member = function->member;
  size_t outer = inference->in_scope.count;
  for (size_t i = 0; i < member->parameters.count; i++)
    variable_enter(inference, function->signature.parameters[i]);
  function->body = read_argument(inference, member->body, function->signature.result);
  variables_leave(inference, outer);
  function->body = with_parameters(inference, function, function->body);
}

static size_t measure_count(const Member *member) {
  return !member->measure ? 0 : member->measure->kind == NODE_TUPLE ? member->measure->count : 1;
}

/* Comes before the functions of the group are in scope. */
static void read_measures(Inference *inference, Function *function) {
  const Member *member = function->member;
  size_t count = measure_count(member);
  if (count == 0) return;
  size_t outer = inference->in_scope.count;
  for (size_t i = 0; i < member->parameters.count; i++)
    variable_enter(inference, function->signature.parameters[i]);
  for (size_t i = 0; i < count; i++) {
    const Node *written = count == 1 ? member->measure : member->measure->children[i];
    PreTerm *measure = read_coerced(inference, written, pretype_basic(inference, TYPE_INT));
    VECTOR_PUSH(inference->arena, &function->measures, with_parameters(inference, function, measure));
  }
  variables_leave(inference, outer);
}

static Group read_signatures(Declarer *declarer) {
  Inference *inference = declarer->inference;
  size_t count = declarer->declaration->members.count;
  Group group = {count, ARENA_ARRAY(inference->arena, Function, count),
                 ARENA_ARRAY(inference->arena, FunctionSpec, count)};
  for (size_t i = 0; i < count; i++) {
    group.functions[i].member = &declarer->declaration->members.items[i];
    group.functions[i].signature = signature_read(inference, group.functions[i].member);
  }
  return group;
}

static bool is_recursive(const Group *group) {
  for (size_t i = 0; i < group->count; i++)
    if (group->functions[i].signature.self->is_used) return true;
  return false;
}

static bool build_specs(Inference *inference, const Group *group) {
  for (size_t i = 0; i < group->count; i++) read_measures(inference, &group->functions[i]);
  for (size_t i = 0; i < group->count; i++) variable_enter(inference, group->functions[i].signature.self);
  for (size_t i = 0; i < group->count; i++) read_body(inference, &group->functions[i]);
  if (!inference_solve(inference)) return false;
  for (size_t i = 0; i < group->count; i++)
    group->specs[i].self = build_variable(inference, group->functions[i].signature.self);
  bool recurs = is_recursive(group);
  for (size_t i = 0; i < group->count; i++) {
    const Member *member = group->functions[i].member;
    size_t written_as_fun = recurs && member->body->kind == NODE_FUN ? member->body->count - 1 : 0;
    group->specs[i].arity = (uint32_t)(member->parameters.count + written_as_fun);
    group->specs[i].body = build_whole(inference, group->functions[i].body);
  }
  return !inference->failed;
}

/* ---- Structural recursion ---- */

/* The first parameter from `index` on that is of a datatype with parts; the arity if there is none. */
static uint32_t next_candidate(const FunctionSpec *spec, uint32_t index) {
  const Type *type = spec->self->type;
  for (uint32_t i = 0; i < spec->arity && type_domain(type); i++, type = type_range(type)) {
    const TypeFormer *former = type_domain(type)->former;
    if (i >= index && former && former->basic == TYPE_OTHER && former->constructor_count > 0) return i;
  }
  return spec->arity;
}

static void choose_first_candidate(FunctionSpec *spec) {
  spec->index = next_candidate(spec, 0);
  if (spec->index == spec->arity) spec->index = 0;
}

/* Counts through the combinations of candidates. False after the last. */
static bool choose_next_candidates(const Group *group) {
  for (size_t i = 0; i < group->count; i++) {
    FunctionSpec *spec = &group->specs[i];
    spec->index = next_candidate(spec, spec->index + 1);
    if (spec->index < spec->arity) return true;
    choose_first_candidate(spec);
  }
  return false;
}

const PreTerm *find_recursive_call(const Inference *inference, const Term *call) {
  for (size_t i = 0; call && i < inference->recursive_calls.count; i++)
    if (inference->recursive_calls.items[i]->built == term_head(call))
      return inference->recursive_calls.items[i];
  return NULL;
}

static uint32_t call_offset(Inference *inference, Refusal refusal) {
  const PreTerm *call = find_recursive_call(inference, refusal.term);
  return call ? call->span.start : 0;
}

/* Leaves the indices at a choice that the kernel accepts, or gives the refusal that came furthest. */
static Refusal find_decreasing_parameters(Inference *inference, const Group *group,
                                          const Constant **constants) {
  VECTOR(Refusal) refusals = {0};
  for (size_t i = 0; i < group->count; i++) choose_first_candidate(&group->specs[i]);
  do {
    Refusal refusal = define_functions(inference->kernel, group->count, group->specs, constants);
    if (refusal.kind != REFUSAL_NOT_STRUCTURAL) return refusal;
    VECTOR_PUSH(inference->arena, &refusals, refusal);
  } while (choose_next_candidates(group));
  Refusal furthest = refusals.items[0];
  for (size_t i = 1; i < refusals.count; i++)
    if (call_offset(inference, refusals.items[i]) > call_offset(inference, furthest))
      furthest = refusals.items[i];
  return furthest;
}

void report_refusal(Inference *inference, const Node *name, Refusal refusal) {
  if (refusal.kind == REFUSAL_STRAY_TYPE_VARIABLE) {
    inference_fail(inference, "bad-definition", name->span,
                   "the body of `%s` depends on a type `%s` that the type of `%s` does not show; write the "
                   "types that are left open",
                   name->text, print_type(inference->theory, refusal.type), name->text);
  } else if (refusal.kind == REFUSAL_NOT_STRUCTURAL) {
    const PreTerm *call = find_recursive_call(inference, refusal.term);
    inference_fail(
        inference, "bad-definition", call ? call->span : name->span,
        "this recursion may not end: every call must pass, for one and the same parameter, a "
        "variable that a `match` took out of it, or else lower a measure given by `decreasing (t)`");
  } else {
    inference_fail(inference, "bad-definition", name->span, "the kernel refuses the definition of `%s`",
                   name->text);
  }
}

static void define_structurally(Declarer *declarer, const Group *group) {
  Inference *inference = declarer->inference;
  const Constant **constants = ARENA_ARRAY(inference->arena, const Constant *, group->count);
  Refusal refusal = {0};
  if (is_recursive(group)) refusal = find_decreasing_parameters(inference, group, constants);
  if (refusal.kind == REFUSAL_NONE)
    refusal = declarer_define(declarer, group->count, group->specs, constants);
  if (refusal.kind != REFUSAL_NONE) {
    report_refusal(inference, group->functions[refusal.index].member->name, refusal);
    return;
  }
  for (size_t i = 0; i < group->count; i++) {
    const Function *function = &group->functions[i];
    function->signature.self->entity =
        declare_constant(declarer, ENTITY_CONSTANT, constants[i], function->member->name->span);
  }
  declare_defining_theorems(declarer);
}

/* ---- Recursion on a measure ---- */

static void define_with_measures(Declarer *declarer, const Group *group) {
  Inference *inference = declarer->inference;
  Measured *functions = ARENA_ARRAY(inference->arena, Measured, group->count);
  for (size_t i = 0; i < group->count; i++) {
    const Function *function = &group->functions[i];
    Terms measures = {0};
    for (size_t j = 0; j < function->measures.count; j++)
      VECTOR_PUSH(inference->arena, &measures, build_whole(inference, function->measures.items[j]));
    functions[i] = (Measured){group->specs[i], measures, function->member->parameters.count,
                              function->member->name->span};
  }
  if (inference->failed) return;
  Refusal refusal = define_by_measure(declarer, group->count, functions);
  if (refusal.kind != REFUSAL_NONE) {
    report_refusal(inference, group->functions[refusal.index].member->name, refusal);
    return;
  }
  for (size_t i = 0; i < group->count; i++)
    group->functions[i].signature.self->entity = declarer->declared.items[i].entity;
}

static bool check_measures(Inference *inference, const Declaration *declaration) {
  const Member *members = declaration->members.items;
  const Node *measure = members[0].measure;
  for (size_t i = 1; i < declaration->members.count; i++)
    if (!members[i].measure != !measure)
      inference_fail(inference, "bad-definition", members[i].name->span,
                     "definitions that `and` joins must all have `decreasing (t)`, or none of them");
    else if (measure_count(&members[i]) != measure_count(&members[0]))
      inference_fail(inference, "bad-definition", members[i].measure->span,
                     "definitions that `and` joins must have as many measures each; `%s` has %zu",
                     members[0].name->text, measure_count(&members[0]));
  if (measure)
    preterm_required_constant(
        inference, measure_count(&members[0]) == 1 ? KNOWN_recursion : KNOWN_lexicographic_recursion,
        measure->span);
  if (!measure && declaration->proof)
    diagnose(inference->elaborator->diagnostics, SEVERITY_WARNING, "unused-proof",
             declaration->proof->keyword_span,
             "this proof is not run: only a `def` with `decreasing (t)` has anything to prove");
  return measure != NULL;
}

/* ---- Declarations ---- */

static void define_abstractly(Declarer *declarer, const Function *function) {
  const Node *name = function->member->name;
  const Type *type = pretype_export(declarer->inference, function->signature.self->type, name->span);
  declare_constant(declarer, ENTITY_CONSTANT,
                   define_abstract_constant(declarer_keeper(declarer), name->text, type), name->span);
}

static void check_form(Inference *inference, const Member *member, bool is_abstract) {
  if (is_abstract && (member->body || !member->type))
    inference_fail(inference, "bad-definition", member->name->span,
                   "an `@abstract def` has a type and no body");
  if (!is_abstract && !member->body)
    inference_fail(inference, "bad-definition", member->name->span, "`%s` has no body", member->name->text);
}

void declare_functions(Declarer *declarer) {
  Inference *inference = declarer->inference;
  const Declaration *declaration = declarer->declaration;
  bool is_abstract = declaration_attribute(declaration, "abstract");
  for (size_t i = 0; i < declaration->members.count; i++)
    check_form(inference, &declaration->members.items[i], is_abstract);
  bool has_measures = check_measures(inference, declaration);
  if (inference->failed) return;
  Group group = read_signatures(declarer);
  if (is_abstract) {
    for (size_t i = 0; i < group.count && !inference->failed; i++)
      define_abstractly(declarer, &group.functions[i]);
  } else if (build_specs(inference, &group)) {
    (has_measures ? define_with_measures : define_structurally)(declarer, &group);
  }
}

void declare_program(Declarer *declarer) {
  Inference *inference = declarer->inference;
  const Member *member = &declarer->declaration->members.items[0];
  Variable *self = NULL;
  PreTerm *program = member->parameters.count > 0 ? read_program_function(inference, member, &self)
                                                  : read_program(inference, member->body);
  inference_solve(inference);
  const Term *body = build_whole(inference, program);
  if (!body) return;
  FunctionSpec spec = {.self = term_variable(inference->kernel, member->name->text, body->type),
                       .body = body};
  const Constant *constant = NULL;
  Refusal refusal = define_functions(declarer_keeper(declarer), 1, &spec, &constant);
  if (refusal.kind != REFUSAL_NONE) {
    report_refusal(inference, member->name, refusal);
    return;
  }
  const Entity *entity = declare_constant(declarer, ENTITY_PROGRAM, constant, member->name->span);
  if (self) self->entity = entity;
}
