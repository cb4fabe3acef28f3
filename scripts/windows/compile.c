// Compiles HLSL with the arguments that wgpu gives: compile.exe fxc|dxc NAME.ENTRY.STAGE.hlsl ...
// It prints a line for each file, and the compiler's message for each that is rejected.
#define COBJMACROS
#include <d3dcompiler.h>
#include <stdio.h>
#include <string.h>

// MinGW has no header for DXC. These are the leading methods of the two interfaces that we call.
typedef struct { const void *text; SIZE_T size; UINT encoding; } Source;
typedef struct Outcome {
    struct {
        void *query, *add_ref;
        ULONG (*release)(struct Outcome *);
        HRESULT (*status)(struct Outcome *, HRESULT *);
        HRESULT (*code)(struct Outcome *, ID3DBlob **);
        HRESULT (*errors)(struct Outcome *, ID3DBlob **);
    } *methods;
} Outcome;
typedef struct Dxc {
    struct {
        void *query, *add_ref, *release;
        HRESULT (*compile)(struct Dxc *, Source *, LPCWSTR *, UINT32, void *, REFIID, Outcome **);
    } *methods;
} Dxc;
static const GUID DXC_CLASS = {0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
static const GUID COMPILER_3 = {0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
static const GUID OUTCOME = {0xcedb484a, 0xd4e9, 0x445a, {0xb9, 0x91, 0xca, 0x21, 0xca, 0x15, 0x7d, 0xc2}};

static _Noreturn void fail(const char *what, const char *name) {
    fprintf(stderr, "cannot %s %s\n", what, name);
    exit(2);
}

static void *load(const char *library, const char *function) {
    void *address = GetProcAddress(LoadLibraryA(library), function);
    if (!address) fail("load", library);
    return address;
}

static BOOL fxc(Source source, const char *name, const char *entry, const char *stage, ID3DBlob **errors) {
    pD3DCompile compile = load("d3dcompiler_47.dll", "D3DCompile");
    char profile[16];
    snprintf(profile, sizeof profile, "%s_5_1", stage);
    ID3DBlob *code;
    return SUCCEEDED(compile(source.text, source.size, name, NULL, NULL, entry, profile,
                             D3DCOMPILE_ENABLE_STRICTNESS, 0, &code, errors));
}

static BOOL dxc(Source source, const char *name, const char *entry, const char *stage, ID3DBlob **errors) {
    HRESULT (*create)(REFCLSID, REFIID, Dxc **) = load("dxcompiler.dll", "DxcCreateInstance");
    static Dxc *compiler;
    if (!compiler && FAILED(create(&DXC_CLASS, &COMPILER_3, &compiler))) fail("start", "DXC");
    WCHAR wide_entry[MAX_PATH], profile[16];
    swprintf(wide_entry, MAX_PATH, L"%hs", entry);
    swprintf(profile, ARRAYSIZE(profile), L"%hs_6_0", stage);
    LPCWSTR arguments[] = {L"-E", wide_entry, L"-T", profile, L"-HV", L"2018", L"-no-warnings", L"-Ges"};
    Outcome *outcome;
    HRESULT status = compiler->methods->compile(compiler, &source, arguments, ARRAYSIZE(arguments),
                                                NULL, &OUTCOME, &outcome);
    if (FAILED(status)) fail("run DXC on", name);
    outcome->methods->status(outcome, &status);
    outcome->methods->errors(outcome, errors);
    outcome->methods->release(outcome);
    // wgpu takes any message for a failure.
    BOOL spoke = *errors && ID3D10Blob_GetBufferSize(*errors) && *(char *)ID3D10Blob_GetBufferPointer(*errors);
    return SUCCEEDED(status) && !spoke;
}

int main(int count, char **arguments) {
    int rejected = 0;
    for (int i = 2; i < count; i++) {
        static char text[1 << 20];
        char *name = arguments[i], entry[128], stage[3];
        FILE *file = fopen(name, "rb");
        if (!file || sscanf(name, "%*[^.].%127[^.].%2s", entry, stage) != 2) fail("read", name);
        Source source = {text, fread(text, 1, sizeof text, file), CP_UTF8};
        if (!feof(file)) fail("read all of", name);
        fclose(file);

        ID3DBlob *errors = NULL;
        DWORD start = GetTickCount();
        BOOL accepted = (strcmp(arguments[1], "fxc") ? dxc : fxc)(source, name, entry, stage, &errors);
        printf("%s %s in %lu ms\n", accepted ? "accepted" : "rejected", name, GetTickCount() - start);
        if (!accepted && errors)
            printf("%.*s\n", (int)ID3D10Blob_GetBufferSize(errors), (char *)ID3D10Blob_GetBufferPointer(errors));
        fflush(stdout);
        rejected |= !accepted;
    }
    return rejected;
}
