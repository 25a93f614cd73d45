#!/usr/bin/env bash
# Packs a clone of the last commit, then uses the tool and the library from outside the checkout, as a user would.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

git clone --quiet "file://$root" clone
# A version of its own keeps NuGet's cache from answering with an older build.
version=0.0.0-test$(date +%s)
cache=$(dotnet nuget locals global-packages --list | cut -d' ' -f2-)
trap 'rm -rf "$work" "$cache"/ccsrsim{,.core}/"$version"' EXIT
(cd clone && dotnet pack --verbosity quiet -p:PackageVersion="$version")

dotnet tool install CcsrSim --version "$version" --source clone/artifacts --tool-path tools >/dev/null
tools/ccsrsim examples >/dev/null
tools/ccsrsim configs/fig8.json --quiet >/dev/null
test "$(wc -l <results/fig8/results.csv)" -eq 85
test -s results/fig8/ber.png

mkdir user
cp clone/samples/Library/*.cs user/
sed "s|<ProjectReference .*|<PackageReference Include=\"CcsrSim.Core\" Version=\"$version\" />|" \
  clone/samples/Library/CcsrSim.Sample.csproj >user/User.csproj
dotnet run --project user -p:RestoreAdditionalProjectSources="$work/clone/artifacts" >sample.txt
grep -q 'Wrong bits after decoding: 0' sample.txt
test -s "$cache/ccsrsim.core/$version/lib/net10.0/CcsrSim.Core.xml"
echo "The packed tool ran fig8, and the packed library ran the sample"
