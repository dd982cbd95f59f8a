/* Structures are written field by field, so that their padding is zero. */
#include "kernel/image_write.h"

#include "base/map.h"
#include "base/text.h"
#include "kernel/image.h"
#include "kernel/internal.h"

enum { WORD = sizeof(uintptr_t) };

_Static_assert(WORD != 8 || (sizeof(Term) == 56 && sizeof(Type) == 32 && sizeof(Constant) == 56 &&
                             sizeof(TypeFormer) == 56 && sizeof(Theorem) == 24),
               "a new field must be written below, or the loaded library has 0 for it");

struct ImageWriter {
  Kernel *kernel;
  ImageWords words;
  VECTOR(bool) is_pointer;
  Map places;   /* Of what has been written, by its address. */
  Map contents; /* The same, by a hash of what was written. */
  Map granted;  /* The promises of the claims, and the Uses that have only those. */
  bool is_spoiled;
};

/* ---- Words ---- */

ImagePlace image_reserve(ImageWriter *writer, size_t size) {
  ImagePlace place = writer->words.count * WORD;
  for (size_t i = 0; i < size; i += WORD) {
    VECTOR_PUSH(writer->kernel->arena, &writer->words, 0);
    VECTOR_PUSH(writer->kernel->arena, &writer->is_pointer, false);
  }
  return place;
}

void image_set(ImageWriter *writer, ImagePlace place, const void *bytes, size_t size) {
  memcpy((char *)writer->words.items + place, bytes, size);
}

void image_link(ImageWriter *writer, ImagePlace place, ImagePlace target) {
  writer->words.items[place / WORD] = target;
  writer->is_pointer.items[place / WORD] = target != 0;
}

static ImagePlace look_up(const Map *map, const void *key, uintptr_t tag) {
  const ImagePlace *place = map_get(map, key, tag);
  return place ? *place : 0;
}

static ImagePlace remember(ImageWriter *writer, Map *map, const void *key, uintptr_t tag, ImagePlace place) {
  map_put(writer->kernel->arena, map, key, tag, arena_copy(writer->kernel->arena, &place, sizeof place));
  return place;
}

/* Takes back the structure that was reserved last if an equal one is there already. */
static ImagePlace share(ImageWriter *writer, ImagePlace place) {
  size_t first = place / WORD;
  size_t count = writer->words.count - first;
  const uintptr_t *words = writer->words.items;
  const bool *is_pointer = writer->is_pointer.items;
  uintptr_t hash = (uintptr_t)text_hash_bytes((const char *)(words + first), count * WORD);
  size_t twin = look_up(&writer->contents, writer, hash) / WORD;
  if (!twin || twin + count > first || memcmp(words + twin, words + first, count * WORD) != 0 ||
      memcmp(is_pointer + twin, is_pointer + first, count * sizeof(bool)) != 0)
    return remember(writer, &writer->contents, writer, hash, place);
  writer->words.count = writer->is_pointer.count = first;
  return twin * WORD;
}

static ImagePlace write_bytes(ImageWriter *writer, const void *bytes, size_t size) {
  ImagePlace place = image_reserve(writer, size);
  image_set(writer, place, bytes, size);
  return share(writer, place);
}

ImagePlace image_text(ImageWriter *writer, const char *text) {
  return text ? write_bytes(writer, text, strlen(text) + 1) : 0;
}

/* ---- Types and terms. Those that are shared write their parts first. ---- */

ImagePlace image_type(ImageWriter *writer, const Type *type) {
  ImagePlace place = type ? look_up(&writer->places, type, 0) : 0;
  if (place || !type) return place;
  size_t arity = type->former ? type->former->arity : 0;
  ImagePlace former = image_former(writer, type->former);
  ImagePlace name = image_text(writer, type->name);
  ImagePlace *arguments = ARENA_ARRAY(writer->kernel->arena, ImagePlace, arity);
  for (size_t i = 0; i < arity; i++) arguments[i] = image_type(writer, type->arguments[i]);

  place = image_reserve(writer, sizeof(Type) + arity * WORD);
  IMAGE_LINK(writer, place, Type, former, former);
  IMAGE_LINK(writer, place, Type, name, name);
  IMAGE_COPY(writer, place, Type, id, type);
  IMAGE_COPY(writer, place, Type, hash, type);
  IMAGE_COPY(writer, place, Type, size, type);
  IMAGE_COPY(writer, place, Type, has_variable, type);
  IMAGE_COPY(writer, place, Type, has_unknown, type);
  for (size_t i = 0; i < arity; i++) IMAGE_LINK(writer, place + i * WORD, Type, arguments, arguments[i]);
  return remember(writer, &writer->places, type, 0, share(writer, place));
}

static ImagePlace write_term(ImageWriter *writer, const Term *term);

/* What the first pointer of the term's union leads to. */
static ImagePlace write_first_part(ImageWriter *writer, const Term *term) {
  switch ((TermKind)term->kind) {
  case TERM_CONSTANT: return image_constant(writer, term->constant);
  case TERM_NUMERAL: return write_bytes(writer, term->number, number_bytes(term->number));
  case TERM_APPLY: return write_term(writer, term->function);
  case TERM_LAMBDA: return write_term(writer, term->body);
  case TERM_VARIABLE: writer->is_spoiled = true; break; /* Everything in a library is closed. */
  case TERM_BOUND:
  case TERM_NAME: break;
  }
  return 0;
}

static ImagePlace write_term(ImageWriter *writer, const Term *term) {
  ImagePlace place = term ? look_up(&writer->places, term, 0) : 0;
  if (place || !term) return place;
  ImagePlace type = image_type(writer, term->type);
  ImagePlace name = image_text(writer, term->name);
  ImagePlace first = write_first_part(writer, term);
  ImagePlace argument = term->kind == TERM_APPLY ? write_term(writer, term->argument) : 0;

  place = image_reserve(writer, sizeof(Term));
  IMAGE_COPY(writer, place, Term, kind, term);
  IMAGE_COPY(writer, place, Term, has_type_variable, term);
  IMAGE_COPY(writer, place, Term, has_unknown, term);
  IMAGE_COPY(writer, place, Term, hash, term);
  IMAGE_COPY(writer, place, Term, loose, term);
  IMAGE_COPY(writer, place, Term, newest, term);
  IMAGE_COPY(writer, place, Term, size, term);
  IMAGE_COPY(writer, place, Term, depth, term);
  IMAGE_LINK(writer, place, Term, type, type);
  IMAGE_LINK(writer, place, Term, name, name);
  IMAGE_LINK(writer, place, Term, function, first);
  IMAGE_LINK(writer, place, Term, argument, argument);
  if (term->kind == TERM_BOUND) IMAGE_COPY(writer, place, Term, index, term);
  return remember(writer, &writer->places, term, 0, share(writer, place));
}

/* Formers and constants are never shared, since their addresses are their identities. They get their places
 * before their parts do, which may lead back to them. */
ImagePlace image_former(ImageWriter *writer, const TypeFormer *former) {
  ImagePlace place = former ? look_up(&writer->places, former, 0) : 0;
  if (place || !former) return place;
  place = remember(writer, &writer->places, former, 0, image_reserve(writer, sizeof(TypeFormer)));
  ImagePlace constructors =
      former->constructors ? image_reserve(writer, (size_t)former->constructor_count * WORD) : 0;
  IMAGE_COPY(writer, place, TypeFormer, basic, former);
  IMAGE_COPY(writer, place, TypeFormer, arity, former);
  IMAGE_COPY(writer, place, TypeFormer, constructor_count, former);
  IMAGE_LINK(writer, place, TypeFormer, name, image_text(writer, former->name));
  IMAGE_LINK(writer, place, TypeFormer, generic, image_type(writer, former->generic));
  IMAGE_LINK(writer, place, TypeFormer, constructors, constructors);
  for (size_t i = 0; constructors && i < former->constructor_count; i++)
    image_link(writer, constructors + i * WORD, image_constant(writer, former->constructors[i]));
  IMAGE_LINK(writer, place, TypeFormer, cases, image_constant(writer, former->cases));
  IMAGE_LINK(writer, place, TypeFormer, induction, write_term(writer, former->induction));
  return place;
}

ImagePlace image_constant(ImageWriter *writer, const Constant *constant) {
  ImagePlace place = constant ? look_up(&writer->places, constant, 0) : 0;
  if (place || !constant) return place;
  place = remember(writer, &writer->places, constant, 0, image_reserve(writer, sizeof(Constant)));
  IMAGE_COPY(writer, place, Constant, kind, constant);
  IMAGE_COPY(writer, place, Constant, builtin, constant);
  IMAGE_COPY(writer, place, Constant, hash, constant);
  IMAGE_COPY(writer, place, Constant, arity, constant);
  IMAGE_COPY(writer, place, Constant, index, constant);
  IMAGE_COPY(writer, place, Constant, is_recursive, constant);
  IMAGE_LINK(writer, place, Constant, name, image_text(writer, constant->name));
  IMAGE_LINK(writer, place, Constant, type, image_type(writer, constant->type));
  IMAGE_LINK(writer, place, Constant, body, write_term(writer, constant->body));
  IMAGE_LINK(writer, place, Constant, datatype, image_former(writer, constant->datatype));
  return place;
}

void image_definition(ImageWriter *writer, const Constant *constant) {
  ImagePlace definition = image_constant(writer, constant->definition);
  IMAGE_LINK(writer, image_constant(writer, constant), Constant, definition, definition);
}

static ImagePlace write_basis(ImageWriter *writer, const Basis *basis) {
  ImagePlace place = image_reserve(writer, sizeof(Basis));
  for (size_t i = 0; i < ARRAY_LENGTH(basis->formers); i++)
    IMAGE_LINK(writer, place + i * WORD, Basis, formers, image_former(writer, basis->formers[i]));
  for (size_t i = 0; i < ARRAY_LENGTH(basis->constants); i++)
    IMAGE_LINK(writer, place + i * WORD, Basis, constants, image_constant(writer, basis->constants[i]));
  for (size_t i = 0; i < ARRAY_LENGTH(basis->truth_values); i++)
    IMAGE_LINK(writer, place + i * WORD, Basis, truth_values, write_term(writer, basis->truth_values[i]));
  for (size_t i = 0; i < ARRAY_LENGTH(basis->laws); i++)
    IMAGE_LINK(writer, place + i * WORD, Basis, laws, write_term(writer, basis->laws[i]));
  return place;
}

/* ---- Theorems ---- */

static bool is_granted(ImageWriter *writer, const Uses *uses) {
  if (!uses || map_get(&writer->granted, uses, 1)) return true;
  if (uses->promise) return map_get(&writer->granted, uses->promise, 0) != NULL;
  if (!is_granted(writer, uses->left) || !is_granted(writer, uses->right)) return false;
  map_add(writer->kernel->arena, &writer->granted, uses, 1);
  return true;
}

ImagePlace image_theorem(ImageWriter *writer, const Theorem *theorem) {
  if (!theorem) return 0;
  if (theorem->hypotheses || !is_granted(writer, theorem->uses)) writer->is_spoiled = true;
  ImagePlace place = image_reserve(writer, sizeof(Theorem));
  IMAGE_LINK(writer, place, Theorem, conclusion, write_term(writer, theorem->conclusion));
  return place;
}

ImageWriter *image_start(Kernel *kernel, size_t count, Standing *claims) {
  ImageWriter *writer = ARENA_NEW(kernel->arena, ImageWriter);
  writer->kernel = kernel;
  promises_judge(kernel->arena, claims, count);
  for (size_t i = 0; i < count; i++) {
    if (!claims[i].proved) return NULL;
    map_add(kernel->arena, &writer->granted, claims[i].promise, 0);
  }
  image_reserve(writer, (size_t)2 * WORD);
  image_link(writer, 0, write_basis(writer, kernel->basis));
  return writer;
}

ImageWords image_finish(ImageWriter *writer, ImagePlace root) {
  ImageWords image = {0};
  if (writer->is_spoiled) return image;
  image_link(writer, WORD, root);
  size_t count = writer->words.count;
  image.count = image.capacity = 1 + count + (count + IMAGE_WORD_BITS - 1) / IMAGE_WORD_BITS;
  image.items = ARENA_ARRAY(writer->kernel->arena, uintptr_t, image.count);
  image.items[0] = count;
  memcpy(image.items + 1, writer->words.items, count * WORD);
  for (size_t i = 0; i < count; i++)
    image.items[1 + count + i / IMAGE_WORD_BITS] |= (uintptr_t)writer->is_pointer.items[i]
                                                    << (i % IMAGE_WORD_BITS);
  return image;
}
