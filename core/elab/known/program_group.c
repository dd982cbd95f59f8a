#include "elab/known/program_group.h"

#include "elab/known/data.h"
#include "elab/known/hint.h"

/* The call, two steps for each halving of the members, and the function. */
enum { LINK_STEP_LIMIT = 64 };

const char *group_key(Arena *arena, const Constant *group) {
  return hint_key(arena, "member", group);
}

const Constant *linked_group(Theory *theory, const Term *call) {
  const Term *parts[3];
  if (!known_is_call(theory, call, KNOWN_EApp, 2, parts) ||
      !known_is_call(theory, parts[0], KNOWN_EVal, 1, parts) || parts[0]->kind != TERM_CONSTANT)
    return NULL;
  const Constant *function = parts[0]->constant;
  bool is_group = known_is_call(theory, function->body, KNOWN_VRec, 3, parts) &&
                  known_is_call(theory, parts[0], KNOWN_Named, 1, parts) && parts[0]->kind == TERM_NAME &&
                  text_equal(parts[0]->name, GROUP_NAME);
  return is_group ? function : NULL;
}

const Constant *group_of_member(Theory *theory, const Constant *program) {
  const Term *parts[3];
  bool starts_with_let = program && known_is_call(theory, program->body, KNOWN_VRec, 3, parts) &&
                         known_is_call(theory, parts[2], KNOWN_ELet, 3, parts);
  return starts_with_let ? linked_group(theory, parts[1]) : NULL;
}

const Constant *linked_member(Theory *theory, const Term *call) {
  Arena *arena = theory->kernel->arena;
  const Constant *group = linked_group(theory, call);
  const Term *index = NULL;
  long position = 0;
  if (!group || !known_is_call(theory, call->argument, KNOWN_EVal, 1, &index) ||
      !known_is_call(theory, index, KNOWN_VInt, 1, &index) || index->kind != TERM_NUMERAL ||
      !number_to_long(index->number, &position))
    return NULL;
  /* Another file may have a group of the same name. */
  Entities members = theory->scope->hints(theory->scope, arena, group_key(arena, group));
  for (size_t i = 0; i < members.count; i++)
    if (members.items[i]->group == group && position-- == 0) return members.items[i]->constant;
  return NULL;
}

typedef struct Link {
  Theory *theory;
  const Constant *group, *member;
} Link;

/* What the semantics is made of, and the named expressions that a substitution has to get through. */
static bool unfolds_link(void *context, const Constant *constant) {
  const Link *link = context;
  Scope *scope = link->theory->scope;
  if (known_type_is(link->theory, constant->type, KNOWN_TYPE_val))
    return constant == link->group || constant == link->member;
  if (known_type_is(link->theory, constant->type, KNOWN_TYPE_expr)) return true;
  const Entity *entity = scope->find_in_library(scope, NAMES_OF_TERMS, constant->name);
  return entity && entity->constant == constant;
}

const Theorem *prove_link(Theory *theory, const Term *call) {
  Kernel *kernel = theory->kernel;
  Link link = {theory, linked_group(theory, call), linked_member(theory, call)};
  if (!link.member) return NULL;
  const Term *unit = known_call(theory, KNOWN_Unit, 0, NULL);
  const Term *fuel = term_constant(kernel, known_constant(theory, KNOWN_Nil),
                                   known_type(theory, KNOWN_TYPE_list, unit->type, NULL));
  for (size_t i = 0; i < LINK_STEP_LIMIT; i++) fuel = KNOWN_CALL(theory, KNOWN_Cons, unit, fuel);
  return prove_by_computing(
      kernel, KNOWN_CALL(theory, KNOWN_after_steps, fuel, call),
      KNOWN_CALL(theory, KNOWN_EVal, term_constant(kernel, link.member, link.member->type)), unfolds_link,
      &link);
}
