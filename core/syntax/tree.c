#include "syntax/tree.h"

DeclarationKind declaration_kind_of(TokenKind keyword) {
  switch (keyword) {
  case TOKEN_HASH_LIBRARY: return DECLARATION_LIBRARY;
  case TOKEN_HASH_EVAL: return DECLARATION_EVAL;
  case TOKEN_HASH_COMPUTE: return DECLARATION_COMPUTE;
  case TOKEN_HASH_CHECK: return DECLARATION_CHECK;
  case TOKEN_HASH_FIND: return DECLARATION_FIND;
  case TOKEN_HASH_AXIOMS: return DECLARATION_AXIOMS;
  case TOKEN_IMPORT: return DECLARATION_IMPORT;
  case TOKEN_PROGRAM: return DECLARATION_PROGRAM;
  case TOKEN_DEF: return DECLARATION_DEF;
  case TOKEN_TYPE: return DECLARATION_TYPE;
  case TOKEN_THEOREM:
  case TOKEN_LEMMA: return DECLARATION_THEOREM;
  case TOKEN_AXIOM: return DECLARATION_AXIOM;
  default: return DECLARATION_NONE;
  }
}

const Node *declaration_attribute(const Declaration *declaration, const char *name) {
  for (size_t i = 0; i < declaration->attributes.count; i++)
    if (text_equal(declaration->attributes.items[i]->text, name)) return declaration->attributes.items[i];
  return NULL;
}
