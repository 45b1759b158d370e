namespace RealtimePitch.Plugin.Parameters;

/// <summary>A value for each parameter, always in range. Any thread may read and write: each value is one aligned word.</summary>
internal sealed class ParameterValues
{
    private readonly double[] values = [.. ParameterTable.All.Select(parameter => parameter.Default)];
    private bool hasChanged;

    public double this[ParameterId id]
    {
        get => values[ParameterTable.Of(id).Index];
        set
        {
            var parameter = ParameterTable.Of(id);
            double nearest = parameter.Nearest(value);
            if (nearest != values[parameter.Index])
            {
                values[parameter.Index] = nearest;
                if (!parameter.IsMeter)
                {
                    Volatile.Write(ref hasChanged, true);
                }
            }
        }
    }

    /// <summary>Whether a control has changed since the last call.</summary>
    public bool TakeChange() => Interlocked.Exchange(ref hasChanged, false);
}
