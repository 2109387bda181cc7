/* The five procedures on packed 64-bit words, speaking the line protocol of docs/protocol.md.
 *
 *     cc -O2 -o client examples/client.c && dlaudit conform --identical -- ./client
 *
 * It is a straight port of dltest, so it makes the same queries in the same order.
 */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NIL (-1)

typedef uint64_t *Bits; /* Variable i is bit i % 64 of word i / 64. */
typedef struct {
    Bits *at;
    int size;
} List;

static int n, words; /* Of the call in progress. */

/* ---- Memory, which lasts until the end of the call ---- */

static void **owned;
static size_t owned_count, owned_room;

static void fail(const char *reason) {
    fprintf(stderr, "client: %s\n", reason);
    exit(1);
}

static void *allocate(size_t count, size_t size) {
    if (owned_count == owned_room) {
        owned_room = 2 * owned_room + 64;
        if (!(owned = realloc(owned, owned_room * sizeof *owned))) fail("out of memory");
    }
    void *memory = calloc(count + 1, size);
    if (!memory) fail("out of memory");
    return owned[owned_count++] = memory;
}

static void release(void) {
    while (owned_count) free(owned[--owned_count]);
}

/* ---- Strings and lists of them ---- */

static Bits zero(void) { return allocate(words, sizeof(uint64_t)); }
static bool has(Bits x, int i) { return x[i / 64] >> i % 64 & 1; }
static void set(Bits x, int i) { x[i / 64] |= UINT64_C(1) << i % 64; }
static List list(int room) { return (List){allocate(room, sizeof(Bits)), 0}; }
static void push(List *xs, Bits x) { xs->at[xs->size++] = x; }

static int first_variable(Bits x) {
    int i = 0;
    while (!has(x, i)) i++;
    return i;
}

static Bits union_of(const Bits *xs, int count) {
    Bits all = zero();
    for (int j = 0; j < count; j++)
        for (int w = 0; w < words; w++) all[w] |= xs[j][w];
    return all;
}

static Bits whole(List xs) { return union_of(xs.at, xs.size); }
static Bits join(Bits x, Bits y) { return union_of((Bits[]){x, y}, 2); }

static Bits differ(Bits x, Bits y) {
    Bits z = zero();
    for (int w = 0; w < words; w++) z[w] = x[w] ^ y[w];
    return z;
}

static List units(Bits x) {
    List e = list(n);
    for (int i = 0; i < n; i++)
        if (has(x, i)) {
            push(&e, zero());
            set(e.at[e.size - 1], i);
        }
    return e;
}

static bool contains(List xs, Bits x) {
    for (int j = 0; j < xs.size; j++)
        if (!memcmp(xs.at[j], x, words * sizeof *x)) return true;
    return false;
}

/* ---- The protocol ---- */

static int read_int(void) {
    int value;
    if (scanf("%d", &value) != 1) fail("expected a number");
    return value;
}

static Bits read_string(void) {
    Bits x = zero();
    if (scanf(" ") == EOF) fail("expected a string");
    for (int i = 0; i < n; i++)
        if (getchar() == '1') set(x, i);
    return x;
}

static List read_list(void) {
    int count = read_int();
    List xs = list(count);
    while (xs.size < count) push(&xs, read_string());
    return xs;
}

static void write_string(Bits x) {
    putchar(' ');
    for (int i = 0; i < n; i++) putchar('0' + has(x, i));
}

static void end_line(void) {
    putchar('\n');
    fflush(stdout);
}

static int f(Bits x) {
    printf("ask");
    write_string(x);
    end_line();
    return read_int();
}

/* ---- Algorithm 7. The representative leaves `xs`, and the last string takes its place. ---- */

static Bits take_rep(List *xs, Bits rest) {
    int b = f(join(whole(*xs), rest)), start = 0, stop = xs->size;
    while (stop - start > 1) {
        int middle = (start + stop) / 2;
        if (f(join(union_of(xs->at + start, middle - start), rest)) == b)
            stop = middle;
        else
            start = middle;
    }
    Bits rep = xs->at[start];
    xs->at[start] = xs->at[--xs->size];
    return rep;
}

/* ---- Algorithm 8. An empty list stands for nil. ---- */

static List build_sketch(List strings) {
    List t[2] = {list(strings.size), list(strings.size)}, sketch = list(strings.size);
    for (int j = 0; j < strings.size; j++)
        if (!contains((List){strings.at, j}, strings.at[j])) push(&t[f(strings.at[j])], strings.at[j]);
    for (int b, previous = NIL; t[0].size || t[1].size; previous = b) {
        Bits x;
        if (t[0].size && t[1].size) {
            b = f(join(whole(t[0]), whole(t[1])));
            x = take_rep(&t[b], whole(t[1 - b]));
        } else {
            b = t[1].size > 0;
            x = t[b].at[--t[b].size];
        }
        if (b == previous) x = join(x, sketch.at[--sketch.size]);
        push(&sketch, x);
    }
    for (int j = 0; j + 1 < sketch.size; j++) {
        int both = f(join(sketch.at[j], sketch.at[j + 1]));
        if (f(sketch.at[j]) != both || f(sketch.at[j + 1]) == both) return list(0);
    }
    return sketch;
}

/* ---- Algorithm 9. The paper's s^(j) is sketch.at[j - 1]. ---- */

static int find_block(List sketch, Bits x) {
    int b = f(x), first = f(sketch.at[0]) == b ? 2 : 1;
    int lost = first, won = sketch.size - (sketch.size - first) % 2;
    if (f(join(sketch.at[lost - 1], x)) == b) return lost - 1;
    if (f(join(sketch.at[won - 1], x)) != b) return won + 1;
    while (won - lost > 2) {
        int middle = lost + (won - lost) / 4 * 2;
        if (f(join(sketch.at[middle - 1], x)) == b)
            won = middle;
        else
            lost = middle;
    }
    return lost + 1;
}

/* ---- Algorithm 11 ---- */

static int max_index(List sketch, const bool *big, Bits x, int cap) {
    int b = f(x), block = find_block(sketch, x);
    Bits below = block < sketch.size ? sketch.at[block] : zero();
    List e = units(x), u = list(e.size);
    if (big[block])
        push(&u, take_rep(&e, below));
    else
        while (e.size && u.size < cap && f(join(below, whole(e))) == b) push(&u, take_rep(&e, below));
    for (int j = 0; j < u.size; j++) {
        Bits z = u.at[j];
        if (find_block(sketch, z) == block && f(z) == b && (big[block] || f(join(z, whole(e))) == b))
            return first_variable(z);
    }
    return NIL;
}

/* ---- Algorithm 20. A set of variables is a list of their unit strings. ---- */

static bool flips(Bits r, int b, List t) { return f(differ(r, whole(t))) != b; }

static int descend(Bits r, int b, List t, List *aside) {
    while (t.size > 1) {
        List half[2] = {{t.at, t.size / 2}, {t.at + t.size / 2, t.size - t.size / 2}};
        int taken = !flips(r, b, half[0]);
        if (taken && !flips(r, b, half[1])) return NIL;
        push(aside, whole(half[!taken]));
        t = half[taken];
    }
    return first_variable(t.at[0]);
}

static int index_search(Bits r, Bits y) {
    int b = f(r);
    if (f(y) == b) fail("index_search needs f(r) != f(y)");
    List aside = list(n), unused = list(n);
    int found = descend(r, b, units(differ(r, y)), &aside);
    for (int j = 0; found == NIL && j < aside.size; j++)
        if (flips(r, b, units(aside.at[j]))) return descend(r, b, units(aside.at[j]), &unused);
    return found;
}

/* ---- One call: read the arguments, run, answer ---- */

static void return_number(int value) {
    if (value == NIL)
        printf("return nil");
    else
        printf("return %d", value);
}

static void answer(const char *name) {
    if (!strcmp(name, "find_rep")) {
        List xs = read_list();
        Bits rep = take_rep(&xs, whole(read_list()));
        printf("return");
        write_string(rep);
    } else if (!strcmp(name, "build_sketch")) {
        List sketch = build_sketch(read_list());
        return_number(sketch.size ? sketch.size : NIL);
        for (int j = 0; j < sketch.size; j++) write_string(sketch.at[j]);
    } else if (!strcmp(name, "find_block")) {
        List sketch = read_list();
        return_number(find_block(sketch, read_string()));
    } else if (!strcmp(name, "max_index")) {
        List sketch = read_list();
        bool *big = allocate(sketch.size + 2, sizeof *big);
        for (int count = read_int(); count > 0; count--) big[read_int()] = true;
        Bits x = read_string();
        return_number(max_index(sketch, big, x, read_int()));
    } else if (!strcmp(name, "index_search")) {
        Bits r = read_string();
        return_number(index_search(r, read_string()));
    } else {
        fail("unknown procedure");
    }
    end_line();
}

int main(void) {
    char name[32];
    int version;
    if (scanf("dlaudit %d", &version) != 1 || version != 1) {
        puts("error this client speaks version 1");
        return 1;
    }
    printf("ready find_rep build_sketch find_block max_index index_search");
    end_line();
    while (scanf("%31s %d", name, &n) == 2) {
        words = (n + 63) / 64;
        answer(name);
        release();
    }
    free(owned);
    return 0;
}
