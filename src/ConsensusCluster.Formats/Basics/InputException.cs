using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>A fault in a file or path that the user gave. The message is one line: <c>file:line: cause</c>.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports a fault in a file as a whole.</summary>
    public InputException(string file, string cause, Exception? inner = null)
        : this(file, 0, cause, inner)
    {
    }

    /// <summary>Reports a fault on one line, counted from 1.</summary>
    public InputException(string file, long line, string cause, Exception? inner = null)
        : base(Words.Printable(line > 0 ? $"{file}:{line}: {cause}" : $"{file}: {cause}"), inner)
    {
        File = file;
        Line = line;
    }

    /// <summary>The file, as the user named it.</summary>
    public string File { get; }

    /// <summary>The line of the fault, or 0 if it has none.</summary>
    public long Line { get; }
}
