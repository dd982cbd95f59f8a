/* sieve.h: a Bloom filter over the questions that a result has asked. It spares the owner a visit to the
 * results that a change cannot reach. It only ever rules out: a match is followed by an exact comparison. */
#ifndef DOCUMENT_SIEVE_H
#define DOCUMENT_SIEVE_H

#include "base/map.h"
#include "base/text.h"

enum { SIEVE_WORDS = 8, SIEVE_BITS = 64 * SIEVE_WORDS, SIEVE_PROBES = 3 };

/* A zeroed one matches nothing. */
typedef struct Sieve {
  uint64_t words[SIEVE_WORDS];
} Sieve;

typedef uint32_t SieveKey;

static inline SieveKey sieve_key(const char *text) {
  return hash_mix(text_hash(text), 0);
}

static inline void sieve_add(Sieve *sieve, SieveKey key) {
  for (int i = 0; i < SIEVE_PROBES; i++, key /= SIEVE_BITS)
    sieve->words[key / 64 % SIEVE_WORDS] |= (uint64_t)1 << key % 64;
}

static inline void sieve_merge(Sieve *sieve, const Sieve *other) {
  for (int i = 0; i < SIEVE_WORDS; i++) sieve->words[i] |= other->words[i];
}

static inline bool sieve_matches(const Sieve *sieve, SieveKey key) {
  for (int i = 0; i < SIEVE_PROBES; i++, key /= SIEVE_BITS)
    if (!(sieve->words[key / 64 % SIEVE_WORDS] >> key % 64 & 1)) return false;
  return true;
}

#endif
