using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using RealtimePitch.Devices.Threading;

namespace RealtimePitch.Devices.RtMidi;

/// <summary>
/// The one thread on which RtMidi's clients are made, asked and freed. CoreMIDI tells of ports that come and go only through the run
/// loop of the thread that made the first client; asked from another, it keeps giving the first list.
/// </summary>
internal static unsafe class RtMidiThread
{
    private const int HandledSource = 4;

    private static readonly Lock OneCaller = new();
    private static readonly AutoResetEvent Asked = new(false);
    private static readonly AutoResetEvent Answered = new(false);
    private static readonly nint CoreFoundation =
        OperatingSystem.IsMacOS() ? NativeLibrary.Load("/System/Library/Frameworks/CoreFoundation.framework/CoreFoundation") : 0;

    private static readonly Thread Server = Worker.Start("rtmidi", Serve);

    private static Action? call;
    private static Exception? failure;

    public static T Run<T>(Func<T> function)
    {
        T result = default!;
        Run(() => { result = function(); });
        return result;
    }

    /// <summary>Waits until it is done, and passes an exception on. Makes no garbage.</summary>
    public static void Run(Action action)
    {
        if (Thread.CurrentThread == Server)
        {
            action();
            return;
        }

        lock (OneCaller)
        {
            (call, failure) = (action, null);
            Asked.Set();
            Answered.WaitOne();
            if (failure is not null)
            {
                ExceptionDispatchInfo.Throw(failure);
            }
        }
    }

    private static void Serve()
    {
        while (Asked.WaitOne())
        {
            try
            {
                DrainRunLoop();
                call!();
            }
            catch (Exception error)
            {
                failure = error;
            }

            Answered.Set();
        }
    }

    // RtMidi turns the loop once, which takes in only one notification.
    private static void DrainRunLoop()
    {
        if (CoreFoundation != 0)
        {
            nint mode = *(nint*)NativeLibrary.GetExport(CoreFoundation, "kCFRunLoopDefaultMode");
            var turn = (delegate* unmanaged<nint, double, byte, int>)NativeLibrary.GetExport(CoreFoundation, "CFRunLoopRunInMode");
            while (turn(mode, 0, 1) == HandledSource)
            {
            }
        }
    }
}
