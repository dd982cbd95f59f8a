#include "tactic/prover.h"

#include "elab/print.h"

bool prover_fail(Prover *prover, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  prover->failure = text_format_list(prover->arena, format, arguments);
  va_end(arguments);
  return false;
}

const char *prover_quote(Prover *prover, const Term *term) {
  const char *text = term ? print_term(prover->theory, term, PRINT_WIDTH - 2) : "?";
  if (!strchr(text, '\n')) return text_format(prover->arena, "`%s`", text);
  TextBuilder block = {.arena = prover->arena};
  for (const char *line = text; *line;) {
    size_t length = strcspn(line, "\n");
    text_append(&block, "\n  ");
    text_append_bytes(&block, line, length);
    line += length + (line[length] == '\n');
  }
  text_append(&block, "\n");
  return text_built(&block);
}

bool prover_is_library_constant(Prover *prover, const Constant *constant) {
  if (constant->builtin != BUILTIN_NONE) return true;
  Scope *scope = prover->theory->scope;
  const Entity *entity = scope->find_in_library(scope, NAMES_OF_TERMS, constant->name);
  return entity && entity->constant == constant;
}
