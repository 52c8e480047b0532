namespace ConsensusCluster.Report;

/// <summary>What one kind of outcome puts in the report's frame.</summary>
internal interface IPage
{
    /// <summary>The title, before the name of the data.</summary>
    string Subject { get; }

    /// <summary>What was done, in a sentence.</summary>
    string Opening { get; }

    IEnumerable<(string Value, string Meaning)> Figures { get; }

    Picture MainPicture();

    /// <summary>The markup of the panels on the result.</summary>
    string Results();

    /// <summary>The markup of the panels on how it was computed, which go last.</summary>
    string Work();
}
