using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using RealtimePitch.Stages;

var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithWarmupCount(2).WithIterationCount(12).WithIterationTime(TimeInterval.FromMilliseconds(150));
BenchmarkRunner.Run<StageBenchmarks>(DefaultConfig.Instance.AddJob(job), args);
