package ipt;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("ipt");

  @Test
  void eachLayerKnowsOnlyThoseBelowIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("entry")
        .definedBy("ipt.bridge")
        .layer("edges")
        .definedBy("ipt.input", "ipt.remote", "ipt.report")
        .layer("studies")
        .definedBy("ipt.compare", "ipt.event", "ipt.simulation")
        .layer("tests")
        .definedBy(
            "ipt.cluster",
            "ipt.invariant",
            "ipt.residual",
            "ipt.qap",
            "ipt.placebo",
            "ipt.robust",
            "ipt.wild")
        .layer("shared")
        .definedBy("ipt.design", "ipt.group", "ipt.regression", "ipt.variance", "ipt.inference")
        .layer("ground")
        .definedBy("ipt.numeric", "ipt.runtime")
        .whereLayer("entry")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("edges")
        .mayOnlyBeAccessedByLayers("entry")
        .whereLayer("studies")
        .mayOnlyBeAccessedByLayers("entry", "edges")
        .whereLayer("tests")
        .mayOnlyBeAccessedByLayers("entry", "edges", "studies")
        .whereLayer("shared")
        .mayOnlyBeAccessedByLayers("entry", "edges", "studies", "tests")
        .check(ENGINE);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("ipt.(*)").should().beFreeOfCycles().check(ENGINE);
  }
}
