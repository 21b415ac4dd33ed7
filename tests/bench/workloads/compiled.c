/* The source of compiled.asm: the kind of work that a small kernel does with trees, buffers and tables. */
struct node { struct node *left, *right; unsigned key, hits; };
struct heap { char *next; };
enum { KEYS = 6000, BUFFER = 256 };

static unsigned next_random(unsigned *state) {
  unsigned x = *state;
  x ^= x << 13;
  x ^= x >> 17;
  return *state = x ^ x << 5;
}

static void *allocate(struct heap *heap, int size) {
  char *block = heap->next;
  for (int i = 0; i < size; i++) block[i] = 0;
  heap->next += size;
  return block;
}

static struct node *insert(struct heap *heap, struct node *tree, unsigned key) {
  if (!tree) {
    tree = allocate(heap, sizeof *tree);
    tree->key = key;
  } else if (key < tree->key) tree->left = insert(heap, tree->left, key);
  else if (key > tree->key) tree->right = insert(heap, tree->right, key);
  tree->hits++;
  return tree;
}

static int format_hex(char *out, unsigned value) {
  int length = 0;
  for (int shift = 28; shift >= 0; shift -= 4) {
    int digit = value >> shift & 15;
    if (digit || length) out[length++] = digit < 10 ? '0' + digit : 'a' + digit - 10;
  }
  return length;
}

static unsigned checksum(const unsigned char *bytes, int length, unsigned sum) {
  while (length--) sum = (sum ^ *bytes++) * 16777619;
  return sum;
}

static unsigned visit(const struct node *tree, char *buffer, unsigned sum) {
  if (!tree) return sum;
  sum = visit(tree->left, buffer, sum);
  int length = format_hex(buffer, tree->key * tree->hits);
  sum = checksum((unsigned char *)buffer, length, sum) + tree->hits % 7;
  return visit(tree->right, buffer, sum);
}

unsigned run(unsigned rounds) {
  unsigned state = 2463534242u, sum = 0;
  char buffer[BUFFER];
  while (rounds--) {
    struct heap heap = { (char *)0x100000 };
    struct node *tree = 0;
    for (int i = 0; i < KEYS; i++) tree = insert(&heap, tree, next_random(&state) % 50021);
    sum = visit(tree, buffer, sum);
  }
  return sum;
}
