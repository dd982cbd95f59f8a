/* program_group.c: `program f x = … and g y = …`. known/program_group.h says what it stands for. */
#include "elab/declare/declarer.h"

#include "elab/known/program_group.h"

static const char INDEX_NAME[] = "%index";

typedef struct Group {
  Theory *theory;
  size_t count;
  const GroupMember *members;
} Group;

static const Term *with_name(const Group *group, KnownName form, const char *name) {
  return KNOWN_CALL(group->theory, form, term_name_literal(group->theory->kernel, name));
}

static const Term *index_literal(const Group *group, size_t index) {
  Kernel *kernel = group->theory->kernel;
  const Term *numeral =
      term_numeral(kernel, number_from_long(kernel->arena, (long)index), type_basic(kernel, TYPE_INT));
  return KNOWN_CALL(group->theory, KNOWN_EVal, KNOWN_CALL(group->theory, KNOWN_VInt, numeral));
}

/* An ERec or a VRec, whose links call the program `source`. */
static const Term *member_function(const Group *group, size_t index, KnownName form, const Term *source) {
  Theory *theory = group->theory;
  const GroupMember *member = &group->members[index];
  const Term *body = member->body->result;
  for (size_t i = group->count; i-- > 0;)
    if (i != index && member->calls[i])
      body = KNOWN_CALL(theory, KNOWN_ELet, with_name(group, KNOWN_Named, group->members[i].self->name),
                        KNOWN_CALL(theory, KNOWN_EApp, source, index_literal(group, i)), body);
  return KNOWN_CALL(theory, form, with_name(group, KNOWN_Named, member->self->name), member->binder->result,
                    body);
}

/* Chooses among the members from `first` up to `end`, by halving. */
static const Term *selection(const Group *group, size_t first, size_t end) {
  Theory *theory = group->theory;
  if (first + 1 == end)
    return member_function(group, first, KNOWN_ERec, with_name(group, KNOWN_EVar, GROUP_NAME));
  size_t middle = (first + end) / 2;
  const Term *test = KNOWN_CALL(theory, KNOWN_EBinary, known_call(theory, KNOWN_OLt, 0, NULL),
                                with_name(group, KNOWN_EVar, INDEX_NAME), index_literal(group, middle));
  const Term *below = selection(group, first, middle);
  return KNOWN_CALL(theory, KNOWN_EIf, test, below, selection(group, middle, end));
}

static const Constant *define_value(Declarer *declarer, const char *name, const Node *place,
                                    const Term *body) {
  FunctionSpec spec = {.self = term_variable(declarer->inference->kernel, name, body->type), .body = body};
  const Constant *constant = NULL;
  Refusal refusal = define_functions(declarer_keeper(declarer), 1, &spec, &constant);
  if (refusal.kind == REFUSAL_NONE) return constant;
  report_refusal(declarer->inference, place, refusal);
  return NULL;
}

static bool all_are_functions(Inference *inference, size_t count, const Member *members) {
  for (size_t i = 0; i < count; i++)
    if (members[i].parameters.count == 0)
      inference_fail(inference, "bad-definition", members[i].name->span,
                     "`and` joins functions, so `%s` needs a parameter; it can take `()`",
                     members[i].name->text);
  return !inference->failed;
}

void declare_program_group(Declarer *declarer) {
  Inference *inference = declarer->inference;
  Theory *theory = inference->theory;
  const Member *members = declarer->declaration->members.items;
  size_t count = declarer->declaration->members.count;
  if (!all_are_functions(inference, count, members)) return;
  Group group = {theory, count, read_program_group(inference, count, members)};
  inference_solve(inference);
  for (size_t i = 0; i < count; i++)
    if (!build_whole(inference, group.members[i].body) || !build_term(inference, group.members[i].binder))
      return;
  const Term *chooser = KNOWN_CALL(theory, KNOWN_VRec, with_name(&group, KNOWN_Named, GROUP_NAME),
                                   with_name(&group, KNOWN_Named, INDEX_NAME), selection(&group, 0, count));
  const char *name = text_format(inference->arena, "%s.group", members[0].name->text);
  const Constant *whole = define_value(declarer, name, members[0].name, chooser);
  if (!whole) return;
  const Term *source = KNOWN_CALL(theory, KNOWN_EVal, term_constant(inference->kernel, whole, whole->type));
  for (size_t i = 0; i < count; i++) {
    const Node *own = members[i].name;
    const Constant *constant =
        define_value(declarer, own->text, own, member_function(&group, i, KNOWN_VRec, source));
    if (!constant) return;
    Entity *entity = declare_constant(declarer, ENTITY_PROGRAM, constant, own->span);
    entity->group = whole;
    entity->hint_keys[entity->hint_keys[0] != NULL] = group_key(declarer->keeper.arena, whole);
    group.members[i].self->entity = entity;
  }
}
