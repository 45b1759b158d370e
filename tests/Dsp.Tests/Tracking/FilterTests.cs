using MathNet.Numerics.LinearAlgebra;
using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Dsp.Tests.Tracking;

public class FilterTests
{
    [Fact]
    public void ThePitchFilterIsTheTextbookKalmanFilter()
    {
        var matrix = Matrix<double>.Build;
        var motion = matrix.DenseOfArray(new[,] { { 1, 0.008 }, { 0, 0.96 } });
        var noise = matrix.DenseOfDiagonalArray([1e-4, 16]);
        Matrix<double> state = matrix.Dense(2, 1, [60, 0]), covariance = matrix.DenseOfDiagonalArray([0.01, 16]);
        var filter = new PitchKalman(60, 0.1f);
        var random = new Random(1);
        for (int hop = 0; hop < 200; hop++)
        {
            float reading = 60 + MathF.Sin(hop / 5f), deviation = 0.02f + random.NextSingle() / 5, lead = random.NextSingle() / 20;
            filter.Predict();
            filter.Correct(reading, deviation, lead);

            var view = matrix.Dense(1, 2, [1, lead]);
            (state, covariance) = (motion * state, motion * covariance * motion.Transpose() + noise);
            var gain = covariance * view.Transpose() * (view * covariance * view.Transpose() + deviation * deviation).Inverse();
            (state, covariance) = (state + gain * (reading - view * state), covariance - gain * view * covariance);
            Assert.Equal(state[0, 0], filter.Pitch, 0.001);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(63)]
    [InlineData(100_001)]
    public void TheRunningMedianCoversTheWholeSequence(int count)
    {
        var median = new RunningMedian();
        for (int i = count - 1; i >= 0; i--)
        {
            median.Add(i);
        }

        Assert.Equal(count / 2, median.Median(), count / 30.0);
    }
}
