#include "elab/lint/lint.h"

static const Term *finish(Inference *inference, PreTerm *term, Occasion occasion) {
  inference_solve(inference);
  const Term *result = build_whole(inference, term);
  lint_term(inference, occasion);
  inference_publish_mentions(inference);
  return result;
}

const Term *elab_term(Elaborator *elaborator, const Local *locals, const Node *node, const Type *expected,
                      bool allow_holes) {
  Inference inference = inference_start(elaborator, locals, allow_holes ? LEFTOVER_UNKNOWN : LEFTOVER_ERROR);
  if (!expected) return finish(&inference, read_term(&inference, node, NULL), OCCASION_STEP);
  return finish(&inference, read_argument(&inference, node, pretype_import(&inference, expected)),
                OCCASION_STEP);
}

const Term *elab_general_term(Elaborator *elaborator, const Node *node) {
  Inference inference = inference_start(elaborator, NULL, LEFTOVER_GENERALISE);
  return finish(&inference, read_term(&inference, node, NULL), OCCASION_COMMAND);
}

const Term *elab_postcondition(Elaborator *elaborator, const Local *locals, const Node *node) {
  Inference inference = inference_start(elaborator, locals, LEFTOVER_ERROR);
  return finish(&inference, read_postcondition(&inference, node), OCCASION_STEP);
}

const Term *elab_program(Elaborator *elaborator, const Local *locals, const Node *node) {
  Inference inference = inference_start(elaborator, locals, LEFTOVER_ERROR);
  const Term *program = finish(&inference, read_program(&inference, node), OCCASION_RUN);
  note_phrase(elaborator, node->span, program);
  return program;
}

const Type *elab_type(Elaborator *elaborator, const Node *node, bool allow_holes) {
  Inference inference = inference_start(elaborator, NULL, allow_holes ? LEFTOVER_UNKNOWN : LEFTOVER_ERROR);
  const Type *type = pretype_export(&inference, annotation_read(&inference, node), node->span);
  return inference.failed ? NULL : type;
}
