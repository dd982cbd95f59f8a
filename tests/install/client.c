/* A program that knows only the installed header: prints the status of each theorem of a file. */
#include <amaryllis.h>

#include <pthread.h>
#include <stdio.h>

/* The library has a function of this name inside, which must not clash with a user's. */
void *parse_term(void *path);

void *parse_term(void *path) {
  AmyWorkspace *workspace = amy_workspace_create(1);
  const char *problem = NULL;
  AmyDocument *document = amy_document_load(workspace, path, NULL, &problem);
  amy_check_all(workspace);
  size_t count = 0;
  const AmyTheorem *theorems = document ? amy_theorems(document, &count) : NULL;
  for (size_t i = 0; i < count; i++)
    printf("%s: %s\n", theorems[i].name, theorems[i].status == AMY_PROVED ? "proved" : "not proved");
  amy_workspace_destroy(workspace);
  return NULL;
}

int main(int count, char **arguments) {
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, AMY_STACK_BYTES);
  if (count != 2 || pthread_create(&thread, &attributes, parse_term, arguments[1]) != 0) return 1;
  return pthread_join(thread, NULL);
}
