using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ConsensusCluster.Testing;

/// <summary>
/// Checks that a project's folders depend one way. A project is one namespace, so the compiler cannot.
/// </summary>
internal static class FolderOrder
{
    /// <summary>Each folder that the order lacks, and each use of a type from a later folder.</summary>
    /// <param name="project">Its folder in <c>src</c>.</param>
    /// <param name="order">Folders such as <c>Graphs/Sinks</c>, lowest first. The project's own is <c>.</c>.</param>
    public static List<string> Breaches(string project, params string[] order)
    {
        string root = Path.Combine(Repository.Root, "src", project);
        IEnumerable<(string, string)> files = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Name: Path.GetRelativePath(root, path).Replace('\\', '/'), Path: path))
            .Where(file => file.Name.Split('/')[0] is not ("bin" or "obj"))
            .Select(file => (file.Name, File.ReadAllText(file.Path)));
        return Breaches(files, order);
    }

    public static List<string> Breaches(IEnumerable<(string Name, string Text)> files, params string[] order)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Name))];
        var compilation = CSharpCompilation.Create(
            "order", trees, [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]);
        List<string> breaches = [.. trees.Select(FolderOf).Except(order).Select(folder => $"{folder} has no place")];
        foreach (SyntaxTree tree in trees)
        {
            // Binding is slow, so only the names of later types are looked at.
            HashSet<string> later = [.. trees.Where(other => Rank(other) > Rank(tree)).SelectMany(TypeNames)];
            SemanticModel model = compilation.GetSemanticModel(tree);
            breaches.AddRange(tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                .Where(name => later.Contains(name.Identifier.Text))
                .Select(name => model.GetSymbolInfo(name).Symbol as INamedTypeSymbol)
                .Select(type => (type?.Name, Home: type?.Locations[0].SourceTree))
                .Where(type => type.Home is not null && Rank(type.Home) > Rank(tree))
                .Select(type => $"{tree.FilePath} uses {type.Name} of {FolderOf(type.Home!)}"));
        }

        return [.. breaches.Distinct().Order(StringComparer.Ordinal)];

        int Rank(SyntaxTree tree) => Array.IndexOf(order, FolderOf(tree));
    }

    private static string FolderOf(SyntaxTree tree) =>
        tree.FilePath.LastIndexOf('/') is >= 0 and int slash ? tree.FilePath[..slash] : ".";

    private static IEnumerable<string> TypeNames(SyntaxTree tree) => tree.GetRoot()
        .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
        .Select(
            node => (node as BaseTypeDeclarationSyntax)?.Identifier ?? (node as DelegateDeclarationSyntax)?.Identifier)
        .OfType<SyntaxToken>()
        .Select(name => name.Text);
}
