namespace RealtimePitch.Dsp.FrontEnd;

/// <summary>One hop of the constant-Q transform at three time resolutions. A full-scale sine has amplitude 1, or 0 dB.</summary>
internal sealed class Spectrum
{
    /// <summary>Resolves semitones down to the bass; lags most.</summary>
    public float[] Sharp { get; } = new float[Grid.Bins];

    /// <summary>The sharp filters' second stage: half the lag, wider skirts.</summary>
    public float[] Mid { get; } = new float[Grid.Bins];

    public float[] SharpDb { get; } = new float[Grid.Bins];

    public float[] MidDb { get; } = new float[Grid.Bins];

    /// <summary>Wide filters that show an onset within a hop or two.</summary>
    public float[] FastDb { get; } = new float[Grid.Bins];

    /// <summary>The sharp filter's instantaneous frequency, in semitones from the bin's centre.</summary>
    public float[] SharpDetuning { get; } = new float[Grid.Bins];

    /// <summary>The same for the fast filter.</summary>
    public float[] FastDetuning { get; } = new float[Grid.Bins];

    /// <summary>0 where one steady or evenly decaying sine fills the bin; toward 1 at a new attack, in beats and in noise.</summary>
    public float[] Unsteadiness { get; } = new float[Grid.Bins];

    /// <summary>The strongest bin now.</summary>
    public float PeakDb { get; set; }

    /// <summary>The <see cref="LevelReference"/>, which makes every decision independent of the input gain.</summary>
    public float ReferenceDb { get; set; }

    /// <summary>The peak of the last seconds: how loud the playing has been.</summary>
    public float RecentPeakDb { get; set; }

    public void CopyTo(Spectrum other)
    {
        Sharp.CopyTo(other.Sharp, 0);
        Mid.CopyTo(other.Mid, 0);
        SharpDb.CopyTo(other.SharpDb, 0);
        MidDb.CopyTo(other.MidDb, 0);
        FastDb.CopyTo(other.FastDb, 0);
        SharpDetuning.CopyTo(other.SharpDetuning, 0);
        FastDetuning.CopyTo(other.FastDetuning, 0);
        Unsteadiness.CopyTo(other.Unsteadiness, 0);
        (other.PeakDb, other.ReferenceDb, other.RecentPeakDb) = (PeakDb, ReferenceDb, RecentPeakDb);
    }
}
