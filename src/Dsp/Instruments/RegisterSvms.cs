using RealtimePitch.Dsp.Simd;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Instruments;

/// <summary>
/// One register's classifier (Wu et al. 2011, sections III.C and III.D): PCA, then a one-versus-all SVM for each instrument with the
/// kernel exp(-|x - s|²). The machines share their basis vectors s, so a note costs the same however many instruments there are.
/// </summary>
internal sealed class RegisterSvms
{
    private readonly Affine components;

    /// <summary>[dimension][vector].</summary>
    private readonly float[] basis;
    private readonly float[] basisSquares;
    private readonly Affine machines;

    public RegisterSvms(BinaryReader reader)
    {
        components = Affine.Read(reader);
        float[] vectors = reader.ReadArray<float>();
        machines = Affine.Read(reader);
        int dimensions = components.Offset.Length, count = vectors.Length / dimensions;
        (basis, basisSquares) = (new float[vectors.Length], new float[count]);
        for (int i = 0; i < vectors.Length; i++)
        {
            basis[i % dimensions * count + i / dimensions] = vectors[i];
            basisSquares[i / dimensions] += vectors[i] * vectors[i];
        }
    }

    public void Margins(ReadOnlySpan<float> features, Span<float> margins)
    {
        Span<float> point = stackalloc float[components.Offset.Length], kernel = stackalloc float[basisSquares.Length];
        components.Apply(features, point);
        kernel.Fill(-Kernels.Dot(point, point));
        for (int dimension = 0; dimension < point.Length; dimension++)
        {
            Kernels.AddScaled(kernel, 2 * point[dimension], basis.AsSpan(dimension * kernel.Length));
        }

        for (int i = 0; i < kernel.Length; i += Count)
        {
            Store(kernel, i, Exp(Load(kernel, i) - Load(basisSquares, i)));
        }

        machines.Apply(kernel, margins);
    }
}
