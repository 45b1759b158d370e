// A WinMM driver whose outputs are named in STAND_IN_PORTS, each followed by a semicolon. It logs every message. While the file
// STAND_IN_GONE exists, the outputs are unplugged. Wine's PulseAudio driver passes MIDI to winealsa.drv, so that is this file's name.
// Its one input is a pedalboard with the sustain pedal down, which is unplugged while the file STAND_IN_PEDALS_GONE exists.
#include "stand_in.h"

#include <mmddk.h>

// Exported by WinMM, but missing from MinGW's header.
extern "C" BOOL WINAPI DriverCallback(DWORD_PTR, DWORD, HDRVR, DWORD, DWORD_PTR, DWORD_PTR, DWORD_PTR);

static std::vector<std::string> port_names()
{
    std::vector<std::string> names;
    std::string all = setting("STAND_IN_PORTS");
    for (size_t start = 0, end; (end = all.find(';', start)) != all.npos; start = end + 1) {
        names.push_back(all.substr(start, end - start));
    }
    return names;
}

EXPORT LRESULT WINAPI DriverProc(DWORD_PTR, HDRVR, UINT, LPARAM, LPARAM) { return 1; }

static bool exists(const char *setting_name) { return GetFileAttributesA(setting(setting_name).c_str()) != INVALID_FILE_ATTRIBUTES; }

EXPORT DWORD WINAPI midMessage(UINT, UINT message, DWORD_PTR, DWORD_PTR argument, DWORD_PTR)
{
    static MIDIOPENDESC listener;
    if ((message == MIDM_GETDEVCAPS || message == MIDM_OPEN) && exists("STAND_IN_PEDALS_GONE")) {
        return MMSYSERR_NODRIVER;
    }

    switch (message) {
    case MIDM_GETNUMDEVS:
        return 1;
    case MIDM_GETDEVCAPS:
        *reinterpret_cast<MIDIINCAPSW *>(argument) = {};
        lstrcpyW(reinterpret_cast<MIDIINCAPSW *>(argument)->szPname, L"USB Pedals");
        break;
    case MIDM_OPEN:
        listener = *reinterpret_cast<MIDIOPENDESC *>(argument);
        break;
    case MIDM_START:
        for (DWORD_PTR bytes : {0xfe, 0x7f40b0}) {
            DriverCallback(listener.dwCallback, DCB_FUNCTION, HDRVR(listener.hMidi), MIM_DATA, listener.dwInstance, bytes, 0);
        }
        break;
    }
    return MMSYSERR_NOERROR;
}

EXPORT DWORD WINAPI modMessage(UINT port, UINT message, DWORD_PTR, DWORD_PTR argument, DWORD_PTR)
{
    static const auto names = port_names();
    bool needs_port = message == MODM_GETDEVCAPS || message == MODM_OPEN;
    if (needs_port && exists("STAND_IN_GONE")) {
        return MMSYSERR_NODRIVER;
    }

    switch (message) {
    case MODM_GETNUMDEVS:
        return names.size();
    case MODM_GETDEVCAPS:
        *reinterpret_cast<MIDIOUTCAPSW *>(argument) = {};
        MultiByteToWideChar(CP_ACP, 0, names[port].c_str(), -1, reinterpret_cast<MIDIOUTCAPSW *>(argument)->szPname, MAXPNAMELEN);
        break;
    case MODM_OPEN:
    case MODM_CLOSE:
        say("port %s %s", message == MODM_OPEN ? "opened" : "closed", names[port].c_str());
        break;
    case MODM_DATA:
        say("midi %d %d %d", int(argument & 0xff), int(argument >> 8 & 0xff), int(argument >> 16 & 0xff));
        break;
    }
    return MMSYSERR_NOERROR;
}
