namespace RealtimePitch.Dsp.Instruments;

/// <summary>The sufficient statistics of a <see cref="NoteModel"/>. The arrays have a value for each partial.</summary>
internal sealed class NoteSums
{
    /// <summary>Nothing further under the note than this is told apart.</summary>
    public const float FloorDb = -60;

    private const int Rows = 7;

    private readonly float[] sums = new float[(Rows + NoteModel.Instants) * NoteModel.Slots];
    private readonly int[] instantFrames = new int[NoteModel.Instants];
    private float firstPitch;
    private float bends;
    private float bendSquares;
    private float steps;
    private float prominencesDb;

    public int Frames { get; private set; }

    /// <summary>The sum of the frames' weights.</summary>
    public float Weight { get; private set; }

    /// <summary>The same over the frames that measure change.</summary>
    public float MovingWeight { get; private set; }

    /// <summary>Each frame's weight times how clear of other notes the partial was; the next four are weighted by it.</summary>
    public Span<float> Trust => Row(0);

    /// <summary>log v.</summary>
    public Span<float> RelativeDb => Row(1);

    /// <summary>The distance from the exact harmonic, in semitones: a stiff string's is positive.</summary>
    public Span<float> Miss => Row(2);

    /// <summary>Its size, which stands for the bandwidth σ.</summary>
    public Span<float> Spread => Row(3);

    public Span<float> Unsteadiness => Row(4);

    /// <summary>The level half way to the next partial: breath and bow.</summary>
    public Span<float> ValleyDb => Row(5);

    /// <summary>The change in level from frame to frame.</summary>
    public Span<float> FluxDb => Row(6);

    public float MeanPitch => firstPitch + bends / Weight;

    public float PitchDeviation => MathF.Sqrt(Math.Max(0, bendSquares / Weight - bends * bends / (Weight * Weight)));

    public float MeanStepSemitones => steps / MovingWeight;

    /// <summary>log w, against the recent peak of the whole signal.</summary>
    public float ProminenceDb => prominencesDb / Weight;

    /// <summary>u: the power summed over one instant's frames.</summary>
    public Span<float> Envelope(int instant) => Row(Rows + instant);

    public int FramesAt(int instant) => instantFrames[instant];

    public void Clear()
    {
        Array.Clear(sums);
        Array.Clear(instantFrames);
        (Frames, Weight, MovingWeight, bends, bendSquares, steps, prominencesDb) = (0, 0, 1e-20f, 0, 0, 0, 0);
    }

    public void AddFrame(int instant, float weight, float movingWeight, float pitch, float stepSemitones, float prominenceDb)
    {
        firstPitch = Frames++ == 0 ? pitch : firstPitch;
        instantFrames[instant]++;
        Weight += weight;
        MovingWeight += movingWeight;
        bends += weight * (pitch - firstPitch);
        bendSquares += weight * (pitch - firstPitch) * (pitch - firstPitch);
        steps += movingWeight * Math.Abs(stepSemitones);
        prominencesDb += weight * prominenceDb;
    }

    private Span<float> Row(int row) => sums.AsSpan(row * NoteModel.Slots, NoteModel.Slots);
}
