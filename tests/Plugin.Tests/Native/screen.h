// What the host with windows needs of X11 or of Windows.
#pragma once
#include <stdint.h>
#include <stdio.h>

typedef struct {
    long handles, kilobytes;
} Usage;

#ifdef _WIN32
#include <ole2.h>
#include <psapi.h>
#include <shellapi.h>

static LRESULT CALLBACK take_message(HWND window, UINT message, WPARAM first, LPARAM second) {
    if (message == WM_KEYDOWN) {
        puts("key");
    }

    return DefWindowProcA(window, message, first, second);
}

static HRESULT WINAPI be_any(IDropTarget *self, REFIID id, void **found) {
    *found = IsEqualIID(id, &IID_IUnknown) || IsEqualIID(id, &IID_IDropTarget) ? self : NULL;
    return *found ? S_OK : E_NOINTERFACE;
}

static ULONG WINAPI count_none(IDropTarget *self) { return 1; }
static HRESULT WINAPI drag_over(IDropTarget *self, DWORD keys, POINTL at, DWORD *effect) { return *effect = DROPEFFECT_COPY, S_OK; }
static HRESULT WINAPI drag_in(IDropTarget *self, IDataObject *data, DWORD keys, POINTL at, DWORD *effect) {
    return drag_over(self, keys, at, effect);
}

static HRESULT WINAPI drag_out(IDropTarget *self) { return S_OK; }

static HRESULT WINAPI drop(IDropTarget *self, IDataObject *data, DWORD keys, POINTL at, DWORD *effect) {
    STGMEDIUM files;
    char path[MAX_PATH];
    if (data->lpVtbl->GetData(data, &(FORMATETC){CF_HDROP, NULL, DVASPECT_CONTENT, -1, TYMED_HGLOBAL}, &files) == S_OK
        && DragQueryFileA(files.hGlobal, 0, path, sizeof path)) {
        printf("dropped %s\n", path);
    }

    return S_OK;
}

static uintptr_t open_window(int x, int y, int width, int height) {
    static IDropTargetVtbl table = {be_any, count_none, count_none, drag_in, drag_over, drag_out, drop};
    static IDropTarget target = {&table};
    RegisterClassA(&(WNDCLASSA){.lpfnWndProc = take_message, .lpszClassName = "host"});
    HWND window = CreateWindowA("host", "host", WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN, x, y, width, height, NULL, NULL, NULL, NULL);
    OleInitialize(NULL);
    RegisterDragDrop(window, &target);
    return (uintptr_t)window;
}

static void pump_events(void) {
    for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE); DispatchMessageA(&message)) {
        TranslateMessage(&message);
    }
}

static int count_children(uintptr_t window) {
    HWND child = GetWindow((HWND)window, GW_CHILD);
    return child ? UpdateWindow(child), 1 + !!GetWindow(child, GW_HWNDNEXT) : 0;
}

static Usage measure_usage(void) {
    PROCESS_MEMORY_COUNTERS memory;
    GetProcessMemoryInfo(GetCurrentProcess(), &memory, sizeof memory);
    return (Usage){GetGuiResources(GetCurrentProcess(), GR_GDIOBJECTS), (long)(memory.WorkingSetSize / 1024)};
}
#else
#include <X11/Xlib.h>
#include <dirent.h>

static Display *display;

static uintptr_t open_window(int x, int y, int width, int height) {
    require(display || (display = XOpenDisplay(NULL)), "a display");
    Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), x, y, width, height, 0, 0, 0);
    XSelectInput(display, window, KeyPressMask);
    XMapWindow(display, window);
    XSync(display, False);
    return window;
}

static void pump_events(void) {
    for (XEvent event; XPending(display);) {
        if (XNextEvent(display, &event), event.type == KeyPress) {
            puts("key");
        }
    }
}

static int count_children(uintptr_t window) {
    Window root, parent, *children;
    unsigned count;
    XQueryTree(display, window, &root, &parent, &children, &count);
    XFree(children);
    return (int)count;
}

static Usage measure_usage(void) {
    Usage usage = {0};
    FILE *memory = fopen("/proc/self/statm", "r");
    DIR *files = opendir("/proc/self/fd");
    require(fscanf(memory, "%*d %ld", &usage.kilobytes) == 1, "the pages in memory");
    for (usage.kilobytes *= 4; readdir(files); usage.handles++) {
    }

    fclose(memory);
    closedir(files);
    return usage;
}
#endif
