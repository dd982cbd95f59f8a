#include "tactic/goal/opaque.h"

#include "elab/known/opaque.h"
#include "kernel/compute.h"

/* Named definitions are kept in the cache, which lasts for just one step. */
static uintptr_t named_tag(void) {
  return cache_tag(CACHE_EQUATIONS, 1);
}

bool name_definition(Prover *prover, const Constant *constant) {
  const Constant *definition = opaque_definition(prover->theory, constant);
  if (definition) map_put(prover->arena, &prover->cache, constant, named_tag(), definition);
  return visible_definition(prover, constant) != NULL;
}

const Constant *visible_definition(Prover *prover, const Constant *constant) {
  if (!constant || constant->body) return constant;
  return constant->definition ? map_get(&prover->cache, constant, named_tag()) : NULL;
}

const char *opaque_remark(Prover *prover, const Term *term) {
  Constants used = constants_of(prover, term);
  for (size_t i = 0; i < used.count; i++) {
    const Constant *constant = used.items[i];
    if (opaque_definition(prover->theory, constant) && !visible_definition(prover, constant) &&
        !prover_is_library_constant(prover, constant))
      return text_format(prover->arena, "; `%s` is opaque, so it unfolds only where it is listed",
                         scope_name_of_constant(prover->theory->scope, constant));
  }
  return "";
}

static bool is_visible(void *context, const Constant *constant) {
  return visible_definition(context, constant) != NULL;
}

const Theorem *convert_compute(Prover *prover, const Term *term) {
  return theorem_compute_opaque(prover->kernel, term, is_visible, prover);
}
