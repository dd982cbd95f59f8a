/* build_data.c: constructors in programs, from pre-terms to kernel terms. */
#include "elab/read/preterm.h"

#include "elab/known/data.h"

/* What a tuple of values comes to; NULL for any other program. */
static const Term *evident_value(Theory *theory, const Term *program) {
  const Term *parts[3];
  if (known_is_call(theory, program, KNOWN_EVal, 1, parts)) return parts[0];
  if (!known_is_call(theory, program, KNOWN_EBinary, 3, parts) ||
      !known_is_call(theory, parts[0], KNOWN_OPair, 0, NULL))
    return NULL;
  const Term *first = evident_value(theory, parts[1]);
  return first ? KNOWN_CALL(theory, KNOWN_VPair, first, evident_value(theory, parts[2])) : NULL;
}

/* A constructor of values is a value, the same one that a statement means by it. */
const Term *build_construction(Inference *inference, const PreTerm *term) {
  Theory *theory = inference->theory;
  const Term *tag = term_numeral(inference->kernel, term->number, type_basic(inference->kernel, TYPE_INT));
  const Term *fields = build_term(inference, term->parts[0]);
  const Term *value = fields ? evident_value(theory, fields) : NULL;
  if (value)
    return KNOWN_CALL(theory, KNOWN_EVal,
                      value_as_coerced(theory, KNOWN_CALL(theory, KNOWN_VData, tag, value)));
  return KNOWN_CALL(theory, KNOWN_EBinary, known_call(theory, KNOWN_OPair, 0, NULL),
                    KNOWN_CALL(theory, KNOWN_EVal, KNOWN_CALL(theory, KNOWN_VTag, tag)), fields);
}
