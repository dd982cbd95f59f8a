/* fault.c: the messages for text that is no token. */
#include "syntax/character.h"

static Span first_character(Slice text, uint32_t offset) {
  return (Span){offset, offset + character_at(text, offset).length};
}

static Span first_bad_byte(Slice text, uint32_t offset) {
  while (character_at(text, offset).code != 0) offset += character_at(text, offset).length;
  return first_character(text, offset);
}

static Span first_disguise(Slice text, uint32_t offset) {
  while (!character_disguises_text(character_at(text, offset).code))
    offset += character_at(text, offset).length;
  return first_character(text, offset);
}

static Span fault_span(Slice text, Token token) {
  switch (token.fault) {
  case FAULT_UTF16: return first_character(text, token.span.start);
  case FAULT_BAD_BYTES: return first_bad_byte(text, token.span.start);
  case FAULT_HIDDEN_CHARACTER: return first_disguise(text, token.span.start);
  case FAULT_UNCLOSED_COMMENT: return (Span){token.span.start, token.span.start + 2};
  default: return token.span;
  }
}

static const char *describe_bad_byte(Arena *arena, unsigned char byte) {
  if (byte == 0) return "found a NUL byte, which cannot stand in a source file";
  return text_format(arena, "found the byte 0x%02X, which is not valid UTF-8; save the file as UTF-8", byte);
}

static const char *describe_odd_space(Arena *arena, uint32_t code) {
  return text_format(arena, "found %s (U+%04X); delete it or write a plain space",
                     code == 0xFEFF ? "a byte-order mark inside the text" : "an invisible character", code);
}

static const char *describe_look_alike(Arena *arena, const char *found, uint32_t code, TokenKind meant) {
  Substitutes substitutes = character_look_alike(code)->substitutes;
  const char *advice =
      text_format(arena, "`%s`", substitutes.first ? substitutes.first : token_spelling(meant));
  if (substitutes.first_use) advice = text_format(arena, "%s for %s", advice, substitutes.first_use);
  if (substitutes.second)
    advice = text_format(arena, "%s, or `%s` for %s", advice, substitutes.second, substitutes.second_use);
  return text_format(arena, "`%s` (U+%04X) is a Unicode look-alike; write %s", found, code, advice);
}

static const char *describe_stranger(Arena *arena, const char *found, uint32_t code) {
  if (code < ' ' || (code >= 0x7F && code < 0xA0))
    return text_format(arena, "found the control character U+%04X", code);
  if (code == U'⟨' || code == U'⟩') return "tuples and patterns take round brackets: `(a, b)`";
  if (code == '@') return "expected the name of an attribute right after `@`, as in `@simp`";
  if (code == '\'') return "expected the name of a type variable right after `'`, as in `'a`";
  return text_format(arena, "the character `%s` (U+%04X) is neither a letter nor an operator", found, code);
}

static const char *describe_fault(Arena *arena, Slice text, Token token, Span span) {
  const char *found = text_from_bytes(arena, text.bytes + span.start, span.end - span.start);
  uint32_t code = character_at(text, span.start).code;
  switch (token.fault) {
  case FAULT_UTF16: return "this file is encoded as UTF-16; save it as UTF-8";
  case FAULT_BAD_BYTES: return describe_bad_byte(arena, (unsigned char)text.bytes[span.start]);
  case FAULT_UNCLOSED_COMMENT: return "this comment is never closed: expected `*/` (comments nest)";
  case FAULT_UNCLOSED_STRING: return "this string is never closed: expected `\"` before the end of the line";
  case FAULT_ODD_SPACE: return describe_odd_space(arena, code);
  case FAULT_LOOK_ALIKE: return describe_look_alike(arena, found, code, token.kind);
  default: return describe_stranger(arena, found, code);
  }
}

void token_report_fault(Slice text, Token token, Diagnostics *diagnostics) {
  Span span = fault_span(text, token);
  if (token.fault == FAULT_HIDDEN_CHARACTER)
    diagnose(diagnostics, SEVERITY_WARNING, "hidden-character", span,
             "found the hidden character U+%04X, which can make text look like what it is not; delete it",
             character_at(text, span.start).code);
  else
    diagnose(diagnostics, SEVERITY_ERROR, "syntax-error", span, "%s",
             describe_fault(diagnostics->arena, text, token, span));
  if (token.fault == FAULT_LOOK_ALIKE || token.fault == FAULT_ODD_SPACE ||
      token.fault == FAULT_HIDDEN_CHARACTER)
    diagnose_fix(diagnostics, span, FIX_CHARACTER);
}
