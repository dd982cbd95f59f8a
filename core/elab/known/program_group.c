#include "elab/known/program_group.h"

#include "elab/known/hint.h"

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
  bool starts_with_let = known_is_call(theory, program->body, KNOWN_VRec, 3, parts) &&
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
